using System.IO.Compression;
using System.Text.Json;
using Archive.Core;
using Archive.Experiments.Models;
using Archive.UseCases.Audit;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>What earlier releases stored must open and replay for good. tests/fixtures/make-fixture.sh adds a fixture; none is ever changed.</summary>
public class StoredFormatTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Archive.EndToEnd.Tests", "Audit");

    public static TheoryData<string> Fixtures => [.. Names];

    private static IEnumerable<string> Names =>
        Directory.GetDirectories(Path.Combine(Folder, "Fixtures")).Select(Path.GetFileName);

    [Theory, MemberData(nameof(Fixtures))]
    public async Task An_old_export_and_its_proofs_verify_replay_and_restore(string name)
    {
        var export = FileOf(name, "ledger.archive");
        var key = FileOf(name, "key.pem");
        var verdict = await Checks.VerifyAsync(
            export,
            new() { Replays = true, ListsForecasts = true },
            key,
            FileOf(name, "receipt.txt"),
            FileOf(name, "growth.txt")
        );
        AssertReplayed(verdict);

        await using var archive = await TestArchive.CreateAsync();
        Assert.True((await Checks.RestoreAsync(archive, export, key)).Passed);
    }

    [Theory, MemberData(nameof(Fixtures))]
    public async Task An_old_database_opens_replays_and_takes_new_entries(string name)
    {
        await using var archive = await TestArchive.CreateAsync();
        using (
            var dump = new StreamReader(
                new GZipStream(File.OpenRead(FileOf(name, "database.sql.gz")), CompressionMode.Decompress)
            )
        )
            await archive.SqlAsync(await dump.ReadToEndAsync());
        await using var session = await archive.OpenAsync();
        await session.Ledger.AppendAsync(session.Ledger.Cache.Epoch, () => [new WatchChanged("monthly", false)]);

        var evidence = Evidence.Read([FileOf(name, "ledger.archive")], null);
        AssertReplayed(
            await AuditLedger.AuditAsync(
                session,
                new()
                {
                    Evidence = evidence,
                    Depth = new() { Replays = true, ListsForecasts = true },
                }
            )
        );
    }

    [Fact]
    public void Every_model_has_a_forecast_in_a_fixture_at_its_newest_revision()
    {
        var held = Names
            .SelectMany(name => Checks.EntriesOf(FileOf(name, "ledger.archive")))
            .Select(item => item.Entry.Event)
            .OfType<ForecastRecorded>()
            .Where(forecast => forecast.Result.Failure is null)
            .Select(forecast => (forecast.Provenance.Kind, forecast.Provenance.Revision));
        var missing = ModelRegistry
            .All.Current.Where(model => !model.IsLocalOnly)
            .Select(model => (model.Kind, model.Revision))
            .Except(held)
            .ToArray();
        Assert.True(
            missing.Length == 0,
            $"No fixture has {string.Join(", ", missing)}. Add one with tests/fixtures/make-fixture.sh."
        );
    }

    [Fact]
    public async Task A_verifier_written_from_the_manual_reads_the_same_records_and_values()
    {
        foreach (
            var export in Names.Select(name => FileOf(name, "ledger.archive")).Append((await Story.GetAsync()).Export)
        )
        {
            var theirs = JsonDocument.Parse((await PythonAsync(export)).Expect().Output).RootElement;
            var entries = Checks.EntriesOf(export).ConvertAll(item => item.Entry);
            var ledger = new MemoryLedger();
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

    private static void AssertReplayed(Archive.UseCases.Forecasts.CheckResult verdict)
    {
        Assert.True(verdict.Passed, verdict.Passed ? null : verdict.Says("problem"));
        Assert.All(verdict.Report.Tables[0].Columns("model", "replay"), row =>
            Assert.Matches("^survey,external$|,identical$", row)
        );
        Assert.NotEmpty(verdict.Report.Tables[0].Rows);
    }

    private static string FileOf(string fixture, string name) => Path.Combine(Folder, "Fixtures", fixture, name);

    private static Task<Outcome> PythonAsync(string path) =>
        Child.RunAsync("python3", ["-I", Path.Combine(Folder, "verify.py"), path]);
}
