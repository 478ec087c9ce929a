using System.Text.Json;
using Archive.Core;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>What earlier releases stored must open and replay for good.</summary>
public class StoredFormatTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Archive.EndToEnd.Tests", "Audit");

    public static TheoryData<string> Fixtures => [.. StoredFixture.Names];

    [Theory, MemberData(nameof(Fixtures))]
    public async Task An_old_export_and_its_proofs_verify_replay_and_restore(string name)
    {
        var fixture = new StoredFixture(name);
        await using var archive = await TestArchive.CreateAsync();
        string[] evidence =
        [
            $"--key={fixture.Key}",
            $"--checkpoint={fixture.PathOf("receipt.txt")}",
            $"--checkpoint={fixture.PathOf("growth.txt")}",
        ];

        var verified = await archive.RunAsync(["verify", fixture.Export, "--replay", "--forecasts", .. evidence]);
        await archive.RunAsync("restore", fixture.Export, "--key", fixture.Key);

        AssertReplayed(fixture, verified);
        Assert.Equal(fixture.ReadEntries().Count, await archive.PositionAsync());
    }

    [Theory, MemberData(nameof(Fixtures))]
    public async Task An_old_export_replays_with_no_vector_instructions(string name)
    {
        var fixture = new StoredFixture(name);
        await using var archive = TestArchive.Embedded();
        archive.Environment["DOTNET_EnableHWIntrinsic"] = "0";

        AssertReplayed(fixture, await archive.RunAsync("verify", fixture.Export, "--replay", "--forecasts"));
    }

    [Theory, MemberData(nameof(Fixtures))]
    public async Task An_old_database_opens_replays_and_takes_new_entries(string name)
    {
        var fixture = new StoredFixture(name);
        await using var archive = await TestArchive.CreateAsync();
        await fixture.LoadDatabaseAsync(archive);

        await archive.RunAsync("unwatch", "pooled");
        var audited = await archive.RunAsync("audit", "--replay", "--forecasts", "--checkpoint", fixture.Export);

        AssertReplayed(fixture, audited);
        Assert.Equal(fixture.ReadEntries().Count + 1, await archive.PositionAsync());
    }

    [Fact]
    public async Task An_old_external_model_is_handed_the_same_files_and_replays()
    {
        var fixture = new StoredFixture(StoredFixture.Wide);
        await using var archive = await TestArchive.CreateAsync();
        await fixture.LoadDatabaseAsync(archive);
        var records = fixture.ReadEntries().Select(entry => entry.Event).OfType<ForecastRecorded>();
        var count = records.Count(forecast => forecast.Experiment == "external");

        var file = fixture.PathOf("inputs/external.toml");
        var replayed = await archive.RunAsync("replay", "external", "--allow-external", file);

        Assert.Contains($"Replayed {count}: {count} identical.", replayed.Errors);
    }

    [Fact]
    public async Task A_verifier_written_from_the_manual_reads_the_same_records_and_values()
    {
        foreach (
            var export in StoredFixture.All.Select(fixture => fixture.Export).Append((await Story.GetAsync()).Export)
        )
        {
            var theirs = JsonDocument.Parse((await PythonAsync(export)).Expect().Output).RootElement;
            var (entries, ledger) = (Checks.EntriesOf(export).ConvertAll(item => item.Entry), new MemoryLedger());
            entries.ForEach(entry => ledger.Apply(entry.Position, entry.Event));
            var values = ledger
                .Everything.Series()
                .Select(series => (series, Cells: ledger.Everything.Find(series)))
                .SelectMany(one =>
                    Enumerable
                        .Range(one.Cells.Start, one.Cells.Cells.Length)
                        .Where(index => !Cell.IsAbsent(one.Cells.CellAt(index)))
                        .Select(index =>
                            ($"{one.series} {new TimePeriod(one.Cells.Frequency, index)}", one.Cells.CellAt(index))
                        )
                );

            Assert.Equal(
                entries
                    .Where(entry => entry.Event.RecordId is not null)
                    .Select(entry =>
                        (entry.Event.RecordId, (entry.Event as ForecastRecorded)?.Result.Value ?? double.NaN)
                    ),
                Pairs("records")
            );
            Assert.Equal(values.Order(), Pairs("latest").Order());

            IEnumerable<(string, double)> Pairs(string name) =>
                theirs
                    .GetProperty(name)
                    .EnumerateObject()
                    .Select(pair =>
                        (pair.Name, pair.Value.ValueKind == JsonValueKind.Null ? double.NaN : pair.Value.GetDouble())
                    );
        }
    }

    [Theory]
    [InlineData("checkpoint"), InlineData("receipt"), InlineData("growth"), InlineData("export")]
    public async Task That_verifier_accepts_each_kind_of_file_and_not_a_changed_one(string kind)
    {
        using var scratch = new Scratch();
        var path = await ProofTests.MakeAsync(await Story.GetAsync(), kind, scratch);
        var theirs = JsonDocument.Parse((await PythonAsync(path)).Expect().Output).RootElement;
        Assert.Equal(
            (await Checks.VerifyAsync(path)).Says("root", "key"),
            $"{theirs.GetProperty("root")},{theirs.GetProperty("key")}"
        );

        var bytes = File.ReadAllBytes(path);
        var digit = kind is "receipt" or "growth"
            ? bytes.AsSpan().IndexOf("\npath "u8) + 6
            : bytes.AsSpan().LastIndexOf("\ntime "u8) + 6;
        bytes[digit] = (byte)(bytes[digit] == '1' ? '2' : '1');
        File.WriteAllBytes(path, bytes);
        Assert.StartsWith("failed:", (await PythonAsync(path)).Expect(1).Errors);
    }

    /// <summary>Every forecast and analysis came out the same, but for those that Archive did not compute.</summary>
    private static void AssertReplayed(StoredFixture fixture, Outcome outcome)
    {
        var events = fixture.ReadEntries().ConvertAll(entry => entry.Event);
        var expected = events.OfType<ForecastRecorded>().Select(forecast => $"{forecast.Id},{VerdictOn(forecast)}");
        Assert.Equal(expected.Order(), outcome.Columns("id", "replay").Order());

        // The list leaves out the analyses, which the count includes.
        var records = events.Count(recorded => recorded is ForecastRecorded or AnalysisRecorded);
        Assert.Contains($"Replayed {records}: ", outcome.Errors);
    }

    private static string VerdictOn(ForecastRecorded forecast) =>
        forecast.Provenance.Kind is "submitted" or "external" ? "external" : "identical";

    private static Task<Outcome> PythonAsync(string path) =>
        Child.RunAsync("python3", ["-I", Path.Combine(Folder, "verify.py"), path]);
}
