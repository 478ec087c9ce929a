using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Audit;
using Archive.UseCases.Forecasts;

namespace Archive.EndToEnd.Tests.Audit;

public class FindingTests
{
    [Fact]
    public async Task Each_forecast_shows_its_timing_its_basis_and_what_has_happened_to_its_inputs()
    {
        var story = await Story.GetAsync();

        var findings = await AuditLedger.ForecastsAsync(story.Session, "lab");

        // The random walk reads only y. The backfill of x is older than the vintage that was used, and the retraction
        // takes back a value that was.
        Assert.Equal(
            [
                "rw,2020-03-06,yes,afterwards,stated,,,false",
                $"ols,2020-03-06,yes,afterwards,stated,,{Story.Backfill},false",
                "rw,2020-03-10,yes,live,stated,,,false",
                $"ols,2020-03-10,yes,live,assumed,{Story.Mistake},{Story.Backfill},true",
            ],
            findings.Columns(
                "model",
                "origin",
                "inputs_by_origin",
                "timing",
                "basis",
                "retracted",
                "backfilled",
                "inputs_changed"
            )[..4]
        );
    }

    [Fact]
    public async Task A_forecast_sent_on_Wednesday_for_Monday_is_kept_shown_as_late_and_can_be_left_unscored()
    {
        var story = await Story.GetAsync();
        var listed = await story.Archive.RunAsync("audit", "lab", "--checkpoint", story.Early);
        var findings = listed.Rows.FindAll(row => row["model"] == "theirs");
        string[] columns = ["value", "inputs_by_origin", "timing", "late", "replaces", "replaced_by"];
        Assert.Equal(
            [$"1.5,unknown,live,false,,{findings[1]["id"]}", $"2.5,unknown,afterwards,true,{findings[0]["id"]},"],
            findings.Select(row => string.Join(',', columns.Select(column => row[column])))
        );

        var audit = await AuditLedger.AuditAsync(story.Session);
        var summary = audit.Report.Tables[1];
        Assert.Equal(
            ["lab,6,3,1,1,1,1,2"],
            summary.Columns("experiment", "forecasts", "live", "late", "replaced", "assumed", "retracted", "backfilled")
        );

        // March's y is 38 * 38 * 121 mod 17 = 15.
        var scores = await story.Archive.RunAsync("evaluate", "lab");
        Assert.Contains("theirs,12.5", scores.Columns("model", "mae"));

        var onTimeScores = await story.Archive.RunAsync("evaluate", "lab", "--on-time");
        Assert.Contains("theirs,13.5", onTimeScores.Columns("model", "mae"));
    }

    [Fact]
    public async Task Hindsight_and_a_known_outcome_are_shown()
    {
        await using var archive = await Story.CopyAsync();
        await using var session = await archive.OpenAsync();
        var text = "hindsight = 2020-04-30\n" + Story.Experiment.Replace("name = \"lab\"", "name = \"wise\"");
        await RunExperiment.RunAsync(session, ExperimentFile.Parse(text, "wise.toml"), watch: false, default);

        var findings = await AuditLedger.ForecastsAsync(session, "wise");
        Assert.Equal(
            Enumerable.Repeat("no,afterwards,true,simulated", 4),
            findings.Columns("inputs_by_origin", "timing", "outcome_known", "basis")
        );

        var id = findings.Columns("id")[2];
        var foundByPrefix = await AuditLedger.ForecastsAsync(session, id[..8]);
        Assert.Equal([id], foundByPrefix.Columns("id"));

        // Its export must reach past the last origin, to the date of hindsight.
        var export = await Story.ExportAsync(session, archive.PathOf("wise"), "wise");
        var verdict = await Checks.VerifyAsync(export, new() { Replays = true });
        Assert.True(verdict.Passed);
    }

    [Fact]
    public async Task A_forecast_made_from_later_data_is_unproved_and_a_replay_fails_on_it()
    {
        var story = await Story.GetAsync();
        using var scratch = new Scratch();
        var forecasts = Checks
            .EntriesOf(story.Export)
            .Where(entry => entry.Event is ForecastRecorded { Model: "rw" })
            .OrderBy(entry => ((ForecastRecorded)entry.Event).Origin)
            .ToArray();
        var late = (ForecastRecorded)forecasts[1].Event;
        var entries = Checks.Altered<ForecastRecorded>(story.Export, forecasts[0].Position, early =>
            early with
            {
                Result = late.Result,
                Provenance = early.Provenance with { Inputs = late.Provenance.Inputs },
            }
        );
        var forged = Checks.Forge(scratch.PathOf("forged"), entries);

        var listed = await Checks.VerifyAsync(forged, new() { ListsForecasts = true });
        Assert.Equal("unproved", listed.Report.Tables[0].Columns("inputs_by_origin")[0]);

        var replayed = await Checks.VerifyAsync(forged, new() { ListsForecasts = true, Replays = true });
        Assert.Equal($"failed,{forecasts[0].Position}", replayed.Says("verdict", "first_bad_entry"));
        Assert.Equal("no,differs", replayed.Report.Tables[^1].Columns("inputs_by_origin", "replay")[0]);
    }
}
