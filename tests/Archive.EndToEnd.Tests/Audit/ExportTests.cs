using Archive.Core;
using Archive.Experiments.Scoring;
using Archive.UseCases.Audit;
using Archive.UseCases.Data;
using Archive.UseCases.Forecasts;

namespace Archive.EndToEnd.Tests.Audit;

public class ExportTests
{
    [Fact]
    public async Task An_experiments_export_has_just_the_releases_that_it_needs_and_gives_the_same_findings_and_scores()
    {
        var story = await Story.GetAsync();
        var path = await Story.ExportAsync(story.Session, story.Archive.PathOf("lab.archive"), "lab");
        var entries = Checks.EntriesOf(path).ConvertAll(item => item.Entry);

        Assert.Equal(
            [Story.Elsewhere, Story.Unrelated, Story.LaterInput],
            Enumerable.Sequence(1L, 18, 1).Except(entries.Select(entry => entry.Position))
        );
        var findings = (await Checks.VerifyAsync(path, new() { ListsForecasts = true, Replays = true })).Report.Tables[
            0
        ];
        Assert.Equal(
            ["identical", "identical", "identical", "identical", "external", "external"],
            findings.Columns("replay")
        );
        string[] columns = [.. findings.Columns.SkipLast(1)];
        Assert.Equal(
            (await AuditLedger.ForecastsAsync(story.Session, "lab")).Columns(columns),
            findings.Columns(columns)
        );

        var stored = await ExperimentRecords.LoadAsync(story.Session, "lab");
        var scored = await Checks.VerifyAsync(path, new() { Scores = new() });
        Assert.Equal(
            Evaluation.Run(stored.Data, stored.Book, new()).Tables[0].Columns("model", "n", "rmse"),
            scored.Report.Tables[0].Columns("model", "n", "rmse")
        );
    }

    [Fact]
    public async Task An_analysis_that_screens_a_whole_dataset_gets_the_releases_of_series_that_it_does_not_name()
    {
        await using var archive = await (await Story.GetAsync()).CopyAsync();
        await using var session = await archive.OpenAsync();
        var file =
            "name = \"screen\"\ndataset = \"lab\"\norigins = [2020-03-10]\n[[analysis]]\nkind = \"leading\"\nseries = [\"x\", \"y\"]";
        await RunExperiment.RunAsync(
            session,
            Archive.Experiments.ExperimentFile.Parse(file, "screen.toml"),
            watch: false,
            default
        );

        var path = await Story.ExportAsync(session, archive.PathOf("screen"), "screen");
        Assert.Contains(Story.Unrelated, Checks.EntriesOf(path).Select(item => item.Entry.Position));
        Assert.True((await Checks.VerifyAsync(path, new() { Replays = true })).Passed);
    }

    [Fact]
    public async Task A_checkpoint_that_ends_among_entries_left_out_is_compared_if_the_export_was_made_for_it()
    {
        var story = await Story.GetAsync();
        await using var archive = await story.CopyAsync();
        await using var session = await archive.OpenAsync();
        var file = archive.Write("r.csv", "date,r\n2020-01,1\n2020-02,2\n");
        var options = new Archive.Formats.ImportOptions { Dataset = "r" };
        await ImportReleases.FilesAsync(session, [file], options, new(), default);
        var checkpoint = await CreateProof.CheckpointAsync(session);
        var held = archive.Write("held.txt", checkpoint.Text);
        await ImportReleases.FilesAsync(session, [file], options with { Dataset = "s" }, new(), default);

        Assert.Contains(
            "cannot be compared",
            (await Checks.VerifyAsync(await Story.ExportAsync(session, archive.PathOf("a"), "lab"), held: held)).Says(
                "problem"
            )
        );
        Assert.True(
            (
                await Checks.VerifyAsync(
                    await Story.ExportAsync(session, archive.PathOf("b"), "lab", checkpoint),
                    held: [held, story.Early]
                )
            ).Passed
        );
    }

    [Fact]
    public async Task A_restore_gives_the_same_hashes_or_stores_nothing()
    {
        var story = await Story.GetAsync();
        await using var archive = await TestArchive.CreateAsync();
        // Long enough for some entries to have been written before the end is seen.
        var entries = Checks.EntriesOf(story.Export).ConvertAll(item => item.Entry);
        var large = Checks.Forge(archive.PathOf("large"), [.. entries, .. Enumerable.Repeat(entries[12], 2000)]);
        File.WriteAllBytes(large, File.ReadAllBytes(large)[..^1]);
        var part = await Story.ExportAsync(story.Session, archive.PathOf("part"), "lab");

        Assert.False((await Checks.RestoreAsync(archive, large)).Passed);
        Assert.False((await Checks.RestoreAsync(archive, story.Export, key: new('0', 64))).Passed);
        Assert.False((await Checks.RestoreAsync(archive, story.Early)).Passed);
        Assert.Equal(
            "restore.partial",
            (
                await Assert.ThrowsAsync<RefusalException>(() =>
                    RestoreLedger.RunAsync(
                        () => throw new InvalidOperationException("No archive is to be opened."),
                        part,
                        Evidence.None,
                        default
                    )
                )
            )
                .Refusal
                .Code
        );
        Assert.Equal(0, await archive.PositionAsync());

        await archive.RunAsync("restore", story.Export);
        Assert.Equal(
            (await Checks.AuditAsync(story.Archive)).Says("verdict", "head", "root"),
            (await Checks.AuditAsync(archive, story.Export)).Says("verdict", "head", "root")
        );
        Assert.Equal(
            "restore.not_empty",
            (await Assert.ThrowsAsync<RefusalException>(() => Checks.RestoreAsync(archive, story.Export))).Refusal.Code
        );
    }

    [Fact]
    public async Task An_export_replaces_only_an_export_and_what_is_no_proof_is_named_for_what_it_is()
    {
        var story = await Story.GetAsync();
        var data = story.Archive.Write("mine.csv", "period,x\n2020,1\n");
        Assert.Equal("output.exists", Assert.Throws<RefusalException>(() => ProofFile.ForExport(data)).Refusal.Code);
        Assert.Equal(story.Export, ProofFile.ForExport(story.Export));

        foreach (
            var (text, words) in new[]
            {
                ("", "is empty"),
                ("PK\x03\x04", "Unpack it"),
                (File.ReadAllText(story.Early).TrimEnd(), "lost the line feed"),
            }
        )
            Assert.Contains(
                words,
                (await Checks.VerifyAsync(story.Archive.Write("odd.txt", text))).Report.Tables[0].Notes.Single()
            );
    }

    [Fact]
    public async Task An_empty_archive_exports_verifies_and_restores()
    {
        await using var archive = await TestArchive.CreateAsync();
        await using var session = await archive.OpenAsync();
        var path = await Story.ExportAsync(session, archive.PathOf("empty"));

        Assert.Equal("ok,0", (await Checks.VerifyAsync(path, new() { Replays = true })).Says("verdict", "entries"));
        Assert.True((await Checks.RestoreAsync(archive, path)).Passed);
        Assert.True((await Checks.RestoreAsync(archive, (await Story.GetAsync()).Export)).Passed);
        Assert.True((await Checks.AuditAsync(archive, path)).Passed);
        Assert.Equal(
            "experiment.unknown",
            (
                await Assert.ThrowsAsync<RefusalException>(() =>
                    ExportLedger.RunAsync(session, Stream.Null, "lbb", [], default)
                )
            )
                .Refusal
                .Code
        );
    }
}
