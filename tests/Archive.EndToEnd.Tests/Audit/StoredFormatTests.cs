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
        var story = await Story.GetAsync();
        var exports = StoredFixture.All.Select(fixture => fixture.Export).Append(story.Export);

        foreach (var export in exports)
        {
            var entries = Checks.EntriesOf(export);
            var theirs = await ReadWithPythonAsync(export);

            Assert.Equal(RecordValues(entries), NamedNumbers(theirs.GetProperty("records")));
            Assert.Equal(LatestValues(entries).Order(), NamedNumbers(theirs.GetProperty("latest")).Order());
        }
    }

    [Theory]
    [InlineData("checkpoint"), InlineData("receipt"), InlineData("growth"), InlineData("export")]
    public async Task That_verifier_accepts_each_kind_of_file_and_not_a_changed_one(string kind)
    {
        using var scratch = new Scratch();
        var path = await ProofTests.MakeAsync(await Story.GetAsync(), kind, scratch);

        var ours = await Checks.VerifyAsync(path);
        var theirs = await ReadWithPythonAsync(path);
        Assert.Equal(ours.Says("root", "key"), $"{theirs.GetProperty("root")},{theirs.GetProperty("key")}");

        var bytes = File.ReadAllBytes(path);
        var digit = kind is "receipt" or "growth"
            ? bytes.AsSpan().IndexOf("\npath "u8) + 6
            : bytes.AsSpan().LastIndexOf("\ntime "u8) + 6;
        bytes[digit] = (byte)(bytes[digit] == '1' ? '2' : '1');
        File.WriteAllBytes(path, bytes);

        var changed = await PythonAsync(path);
        Assert.StartsWith("failed:", changed.Expect(1).Errors);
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

    /// <summary>Each record's id, with its value if it is a forecast.</summary>
    private static IEnumerable<(string, double)> RecordValues(List<Entry> entries)
    {
        var records = entries.Select(entry => entry.Event).Where(recorded => recorded.RecordId is not null);
        return records.Select(record => (record.RecordId, (record as ForecastRecorded)?.Result.Value ?? double.NaN));
    }

    /// <summary>Each value after the last entry, named "series period".</summary>
    private static IEnumerable<(string, double)> LatestValues(List<Entry> entries)
    {
        var ledger = new MemoryLedger();
        foreach (var entry in entries)
            ledger.Apply(entry.Position, entry.Event);

        var data = ledger.Everything;
        foreach (var series in data.Series())
        {
            var observations = data.Find(series);
            foreach (var index in Enumerable.Range(observations.Start, observations.Cells.Length))
            {
                var cell = observations.CellAt(index);
                if (!Cell.IsAbsent(cell))
                    yield return ($"{series} {new TimePeriod(observations.Frequency, index)}", cell);
            }
        }
    }

    private static IEnumerable<(string, double)> NamedNumbers(JsonElement numbers)
    {
        foreach (var number in numbers.EnumerateObject())
        {
            var isMissing = number.Value.ValueKind == JsonValueKind.Null;
            yield return (number.Name, isMissing ? double.NaN : number.Value.GetDouble());
        }
    }

    private static async Task<JsonElement> ReadWithPythonAsync(string path)
    {
        var outcome = await PythonAsync(path);
        return JsonDocument.Parse(outcome.Expect().Output).RootElement;
    }

    private static Task<Outcome> PythonAsync(string path) =>
        Child.RunAsync("python3", ["-I", Path.Combine(Folder, "verify.py"), path]);
}
