using Archive.Core;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>Exports whose hashes and signatures are sound, and whose content is not.</summary>
public class HostileFileTests
{
    [Fact]
    public async Task An_event_that_Archive_could_not_have_written_is_named()
    {
        var export = (await Story.GetAsync()).Export;
        using var scratch = new Scratch();
        static PackedSeries[] Packed(int @base, int start, params byte[] runs) =>
            [
                new(
                    "y",
                    new CanonicalWriter().Count(@base).Count(2).Count(start).Count(1).Flag(false).Raw(runs).ToArray()
                ),
            ];
        (long, IEnumerable<Entry>) Change<T>(long position, Func<T, LedgerEvent> change)
            where T : LedgerEvent => (position, Checks.Altered(export, position, change));
        foreach (
            var (position, entries) in new[]
            {
                Change<ReleaseRecorded>(Story.Whole, release => release with { Zone = "Nowhere/Land" }),
                Change<ReleaseRecorded>(Story.Base, release => release with { Zone = "UTC" }),
                Change<ReleaseRecorded>(Story.Elsewhere, release => release with { Dataset = "a\0b" }),
                Change<ReleaseRecorded>(Story.Revision, release => release with { Number = 9 }),
                Change<ReleaseRecorded>(Story.Revision, release =>
                    release with
                    {
                        Series = [release.Series[0], release.Series[0]],
                    }
                ),
                Change<ReleaseRecorded>(Story.Revision, release =>
                    release with
                    {
                        Series = Packed(@base: 2, start: 0),
                    }
                ),
                Change<ReleaseRecorded>(Story.Revision, release =>
                    release with
                    {
                        Series = Packed(@base: 0, start: 3_000_000),
                    }
                ),
                Change<ReleaseRecorded>(Story.Revision, release =>
                    release with
                    {
                        Series = Packed(@base: 0, start: 0, 0, 127),
                    }
                ),
                Change<ReleaseRetracted>(Story.Retraction, retraction => retraction with { Number = 40 }),
                Change<ForecastRecorded>(8, forecast =>
                    forecast with
                    {
                        Provenance = forecast.Provenance with { InputsAt = 17 },
                    }
                ),
                Change<ForecastRecorded>(8, forecast => forecast with { Period = new(Frequency.Daily, int.MaxValue) }),
            }
        )
        {
            Assert.Equal(
                $"failed,{position}",
                (await Checks.VerifyAsync(Checks.Forge(scratch.PathOf("forged"), entries))).Says(
                    "verdict",
                    "first_bad_entry"
                )
            );
        }
    }

    [Fact]
    public async Task A_replay_never_runs_a_program_that_the_file_names()
    {
        var export = (await Story.GetAsync()).Export;
        using var scratch = new Scratch();
        var script = scratch.Write("model.sh", $"touch {scratch.PathOf("ran")}");
        var text = Story.Experiment.Replace(
            "kind = \"rw\"",
            $"kind = \"external\"\nname = \"rw\"\ncommand = [\"sh\"]\nscript = \"model.sh\"\nsha256 = \"{Digest.Of(File.ReadAllBytes(script))}\""
        );
        var forged = Checks.Forge(
            scratch.PathOf("forged"),
            Checks.Altered<ExperimentRegistered>(export, 7, file => file with { Text = text })
        );

        var verdict = await Checks.VerifyAsync(forged, new() { Replays = true, ListsForecasts = true });
        Assert.Equal(["rw,external", "ols,identical"], verdict.Report.Tables[0].Columns("model", "replay")[..2]);
        Assert.False(File.Exists(scratch.PathOf("ran")));
    }

    [Fact]
    public async Task A_file_made_to_exhaust_memory_or_the_stack_fails_in_order()
    {
        var export = (await Story.GetAsync()).Export;
        await using var auditor = TestArchive.Embedded();
        // A few bytes each, which stand for a missing value on every day of nine thousand years.
        var days = new CanonicalWriter()
            .Count(0)
            .Count(0)
            .Count(0)
            .Count(3_600_000)
            .Flag(false)
            .Count(0)
            .Count((3_600_000 << 2) | 1)
            .ToArray();
        var entries = Checks
            .Altered<ReleaseRecorded>(export, Story.Revision, release =>
                release with
                {
                    Series = [.. Enumerable.Range(0, 500).Select(n => new PackedSeries($"x{n}", days))],
                }
            )
            .Take(11)
            .Select(entry =>
                entry.Event is ExperimentRegistered file
                    ? entry with
                    {
                        Event = file with { Text = file.Text.Replace("[\"x\"]", "\"all\"") },
                    }
                    : entry
            );
        Checks.Forge(auditor.PathOf("wide"), entries);
        Checks.Forge(
            auditor.PathOf("deep"),
            Checks.Altered<ExperimentRegistered>(export, 7, file =>
                file with
                {
                    Text = "name = " + new string('[', 500_000),
                }
            )
        );

        foreach (var (file, problem) in new[] { ("wide", "--memory"), ("deep", "does not replay") })
        {
            var outcome = (await auditor.TryAsync("verify", file, "--replay", "--memory", "200")).Expect(1);
            Assert.Contains(problem, outcome.Columns("problem").Single());
            Assert.DoesNotContain("   at ", outcome.Errors);
        }
    }
}
