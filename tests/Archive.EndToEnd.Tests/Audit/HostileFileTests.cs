using Archive.Core;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>Exports whose hashes and signatures are sound, and whose content is not.</summary>
public class HostileFileTests
{
    [Fact]
    public async Task An_event_that_Archive_could_not_have_written_is_named()
    {
        var story = await Story.GetAsync();
        using var scratch = new Scratch();

        foreach (var (position, entries) in ImpossibleLedgers(story.Export))
        {
            var verdict = await Checks.VerifyAsync(Checks.Forge(scratch.PathOf("forged"), entries));
            Assert.Equal($"failed,{position}", verdict.Says("verdict", "first_bad_entry"));
        }
    }

    [Fact]
    public async Task A_replay_never_runs_a_program_that_the_file_names()
    {
        var story = await Story.GetAsync();
        var export = story.Export;
        using var scratch = new Scratch();
        var script = scratch.Write("model.sh", $"touch {scratch.PathOf("ran")}");
        var externalModel = $"""
            kind = "external"
            name = "rw"
            command = ["sh"]
            script = "model.sh"
            sha256 = "{Digest.Of(File.ReadAllBytes(script))}"
            """;
        var text = Story.Experiment.Replace("kind = \"rw\"", externalModel);
        var entries = Checks.Altered<ExperimentRegistered>(export, Story.Registration, file =>
            file with
            {
                Text = text,
            }
        );
        var forged = Checks.Forge(scratch.PathOf("forged"), entries);

        var verdict = await Checks.VerifyAsync(forged, new() { Replays = true, ListsForecasts = true });

        Assert.Equal(["rw,external", "ols,identical"], verdict.Report.Tables[0].Columns("model", "replay")[..2]);
        Assert.False(File.Exists(scratch.PathOf("ran")));
    }

    [Fact]
    public async Task A_file_made_to_exhaust_memory_or_the_stack_fails_in_order()
    {
        var story = await Story.GetAsync();
        var export = story.Export;
        await using var auditor = TestArchive.Embedded();
        var nested = "name = " + new string('[', 500_000);
        var deep = Checks.Altered<ExperimentRegistered>(export, Story.Registration, file =>
            file with
            {
                Text = nested,
            }
        );
        Checks.Forge(auditor.PathOf("deep"), deep);
        Checks.Forge(auditor.PathOf("wide"), LedgerWithHugeSeries(export));

        foreach (var (file, problem) in new[] { ("wide", "--memory"), ("deep", "does not replay") })
        {
            var outcome = await auditor.FailAsync(1, "verify", file, "--replay", "--memory", "200");
            Assert.Contains(problem, outcome.Columns("problem").Single());
            Assert.DoesNotContain("   at ", outcome.Errors);
        }
    }

    /// <summary>Copies of the story's ledger, each with one impossible event, and that event's position.</summary>
    private static (long Position, IEnumerable<Entry> Entries)[] ImpossibleLedgers(string export)
    {
        return
        [
            Change<ReleaseRecorded>(Story.Whole, release => release with { Zone = "Nowhere/Land" }),
            Change<ReleaseRecorded>(Story.Base, release => release with { Zone = "UTC" }),
            Change<ReleaseRecorded>(Story.Elsewhere, release => release with { Dataset = "a\0b" }),
            ChangeRevision(release => release with { Number = 9 }),
            ChangeRevision(release => release with { Series = [release.Series[0], release.Series[0]] }),
            ChangeRevision(release => release with { Series = Packed(@base: 2, start: 0) }),
            ChangeRevision(release => release with { Series = Packed(@base: 0, start: 3_000_000) }),
            ChangeRevision(release => release with { Series = Packed(@base: 0, start: 0, 0, 127) }),
            Change<ReleaseRetracted>(Story.Retraction, retraction => retraction with { Number = 40 }),
            ChangeForecast(forecast => forecast with { Provenance = forecast.Provenance with { InputsAt = 17 } }),
            ChangeForecast(forecast => forecast with { Period = new(Frequency.Daily, int.MaxValue) }),
        ];

        (long, IEnumerable<Entry>) Change<T>(long position, Func<T, LedgerEvent> change)
            where T : LedgerEvent => (position, Checks.Altered(export, position, change));

        (long, IEnumerable<Entry>) ChangeRevision(Func<ReleaseRecorded, LedgerEvent> change) =>
            Change(Story.Revision, change);

        (long, IEnumerable<Entry>) ChangeForecast(Func<ForecastRecorded, LedgerEvent> change) =>
            Change(Story.FirstForecast, change);
    }

    private static PackedSeries[] Packed(int @base, int start, params byte[] runs)
    {
        var header = new CanonicalWriter().Count(@base).Count(2).Count(start).Count(1).Flag(false);
        return [new("y", header.Raw(runs).ToArray())];
    }

    /// <summary>
    /// The story up to its experiment's last forecast, with 500 huge series that the experiment reads.
    /// </summary>
    private static IEnumerable<Entry> LedgerWithHugeSeries(string export)
    {
        // A few bytes each, which stand for a missing value on every day of nine thousand years.
        const int Days = 3_600_000;
        var header = new CanonicalWriter().Count(0).Count(0).Count(0).Count(Days).Flag(false);
        var packed = header.Count(0).Count((Days << 2) | 1).ToArray();
        var series = Enumerable.Range(0, 500).Select(number => new PackedSeries($"x{number}", packed));

        var entries = Checks.Altered<ReleaseRecorded>(export, Story.Revision, release =>
            release with
            {
                Series = [.. series],
            }
        );
        foreach (var entry in entries.Take(11))
        {
            if (entry.Event is ExperimentRegistered file)
                yield return entry with
                {
                    Event = file with { Text = file.Text.Replace("[\"x\"]", "\"all\"") },
                };
            else
                yield return entry;
        }
    }
}
