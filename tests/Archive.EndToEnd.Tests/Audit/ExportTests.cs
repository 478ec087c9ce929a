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
        var entries = Checks.EntriesOf(path);

        Assert.Equal(
            [Story.Elsewhere, Story.Unrelated, Story.LaterInput],
            Enumerable.Sequence(1L, 18, 1).Except(entries.Select(entry => entry.Position))
        );

        var verified = await Checks.VerifyAsync(path, new() { ListsForecasts = true, Replays = true });
        var findings = verified.Report.Tables[0];
        Assert.Equal(
            ["identical", "identical", "identical", "identical", "external", "external"],
            findings.Columns("replay")
        );

        var audited = await AuditLedger.ForecastsAsync(story.Session, "lab");
        string[] columns = [.. findings.Columns.SkipLast(1)];
        Assert.Equal(audited.Columns(columns), findings.Columns(columns));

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
        await using var archive = await Story.CopyAsync();
        await using var session = await archive.OpenAsync();
        const string Screen = """
            name = "screen"
            dataset = "lab"
            origins = [2020-03-10]
            [[analysis]]
            kind = "leading"
            series = ["x", "y"]
            """;
        var experiment = Archive.Experiments.ExperimentFile.Parse(Screen, "screen.toml");
        await RunExperiment.RunAsync(session, experiment, watch: false, default);

        var path = await Story.ExportAsync(session, archive.PathOf("screen"), "screen");
        Assert.Contains(Story.Unrelated, Checks.EntriesOf(path).Select(entry => entry.Position));

        var verdict = await Checks.VerifyAsync(path, new() { Replays = true });
        Assert.True(verdict.Passed);
    }

    [Fact]
    public async Task A_checkpoint_that_ends_among_entries_left_out_is_compared_if_the_export_was_made_for_it()
    {
        var story = await Story.GetAsync();
        await using var archive = await Story.CopyAsync();
        await using var session = await archive.OpenAsync();
        var file = archive.Write("r.csv", "date,r\n2020-01,1\n2020-02,2\n");
        var options = new Archive.Formats.ImportOptions { Dataset = "r" };
        await ImportReleases.FilesAsync(session, [file], options, new(), default);
        var checkpoint = await CreateProof.CheckpointAsync(session);
        var held = archive.Write("held.txt", checkpoint.Text);
        await ImportReleases.FilesAsync(session, [file], options with { Dataset = "s" }, new(), default);

        var plain = await Story.ExportAsync(session, archive.PathOf("a"), "lab");
        var madeForIt = await Story.ExportAsync(session, archive.PathOf("b"), "lab", checkpoint);
        var plainVerdict = await Checks.VerifyAsync(plain, held: held);
        var madeForItVerdict = await Checks.VerifyAsync(madeForIt, held: [held, story.Early]);

        Assert.Contains("cannot be compared", plainVerdict.Says("problem"));
        Assert.True(madeForItVerdict.Passed);
    }

    [Fact]
    public async Task A_restore_gives_the_same_hashes_or_stores_nothing()
    {
        var story = await Story.GetAsync();
        await using var archive = await TestArchive.CreateAsync();
        // Long enough for some entries to have been written before the end is seen.
        var entries = Checks.EntriesOf(story.Export);
        var large = Checks.Forge(archive.PathOf("large"), [.. entries, .. Enumerable.Repeat(entries[12], 2000)]);
        File.WriteAllBytes(large, File.ReadAllBytes(large)[..^1]);
        var part = await Story.ExportAsync(story.Session, archive.PathOf("part"), "lab");

        var cutShort = await Checks.RestoreAsync(archive, large);
        Assert.False(cutShort.Passed);

        var wrongKey = await Checks.RestoreAsync(archive, story.Export, key: new('0', 64));
        Assert.False(wrongKey.Passed);

        var notAnExport = await Checks.RestoreAsync(archive, story.Early);
        Assert.False(notAnExport.Passed);
        var partialCode = await Checks.RefusalCodeAsync(() =>
            RestoreLedger.RunAsync(
                () => throw new InvalidOperationException("No archive is to be opened."),
                part,
                Evidence.None,
                default
            )
        );
        Assert.Equal("restore.partial", partialCode);
        Assert.Equal(0, await archive.PositionAsync());

        await archive.RunAsync("restore", story.Export);
        var original = await Checks.AuditAsync(story.Archive);
        var restored = await Checks.AuditAsync(archive, story.Export);
        Assert.Equal(original.Says("verdict", "head", "root"), restored.Says("verdict", "head", "root"));
        Assert.Equal(
            "restore.not_empty",
            await Checks.RefusalCodeAsync(() => Checks.RestoreAsync(archive, story.Export))
        );
    }

    [Fact]
    public async Task An_export_replaces_only_an_export()
    {
        var story = await Story.GetAsync();
        var data = story.Archive.Write("mine.csv", "period,x\n2020,1\n");

        var refused = Assert.Throws<RefusalException>(() => ProofFile.CheckReplaceable(data));

        Assert.Equal("output.exists", refused.Refusal.Code);
        Assert.Equal(story.Export, ProofFile.CheckReplaceable(story.Export));
    }

    [Fact]
    public async Task What_is_no_proof_is_named_for_what_it_is()
    {
        var story = await Story.GetAsync();
        (string Text, string Note)[] cases =
        [
            ("", "is empty"),
            ("PK\x03\x04", "Unpack it"),
            (File.ReadAllText(story.Early).TrimEnd(), "lost the line feed"),
        ];

        foreach (var (text, note) in cases)
        {
            var verdict = await Checks.VerifyAsync(story.Archive.Write("odd.txt", text));
            Assert.Contains(note, verdict.Report.Tables[0].Notes.Single().English);
        }
    }

    [Fact]
    public async Task An_empty_archive_exports_verifies_and_restores()
    {
        await using var archive = await TestArchive.CreateAsync();
        await using var session = await archive.OpenAsync();
        var path = await Story.ExportAsync(session, archive.PathOf("empty"));

        var verified = await Checks.VerifyAsync(path, new() { Replays = true });
        Assert.Equal("ok,0", verified.Says("verdict", "entries"));

        var restored = await Checks.RestoreAsync(archive, path);
        Assert.True(restored.Passed);

        var story = await Story.GetAsync();
        var filled = await Checks.RestoreAsync(archive, story.Export);
        Assert.True(filled.Passed);

        var audited = await Checks.AuditAsync(archive, path);
        Assert.True(audited.Passed);

        var code = await Checks.RefusalCodeAsync(() => ExportLedger.RunAsync(session, Stream.Null, "lbb", [], default));
        Assert.Equal("experiment.unknown", code);
    }
}
