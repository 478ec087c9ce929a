using System.IO.Compression;
using Archive.Core;
using Archive.Experiments;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>What an earlier release stored: a folder of Fixtures, made by a recorder in tests/fixtures.</summary>
internal sealed class StoredFixture(string name)
{
    public const string Wide = "1.0-wide";

    public static string Root { get; } =
        Path.Combine(Repository.Root, "tests", "Archive.EndToEnd.Tests", "Audit", "Fixtures");

    public static IEnumerable<string> Names => Directory.GetDirectories(Root).Select(Path.GetFileName);

    public static IEnumerable<StoredFixture> All => Names.Select(name => new StoredFixture(name));

    public string Export => PathOf("ledger.archive");

    public string Key => PathOf("key.pem");

    public string PathOf(string file) => Path.Combine(Root, name, file);

    public List<Entry> ReadEntries() => Checks.EntriesOf(Export);

    /// <summary>The experiments that have a file, and not those with only submitted forecasts.</summary>
    public List<StoredExperiment> ReadExperiments()
    {
        var entries = ReadEntries();
        var ledger = new MemoryLedger();
        foreach (var entry in entries)
            ledger.Apply(entry.Position, entry.Event);

        var names = entries.Select(entry => entry.Event).OfType<ExperimentRegistered>().Select(file => file.Name);
        return [.. names.Distinct().Select(experiment => ReadExperiment(experiment, entries, ledger))];
    }

    public async Task LoadDatabaseAsync(TestArchive archive)
    {
        var dump = new GZipStream(File.OpenRead(PathOf("database.sql.gz")), CompressionMode.Decompress);
        using var statements = new StreamReader(dump);
        await archive.SqlAsync(await statements.ReadToEndAsync());
    }

    private static StoredExperiment ReadExperiment(string experiment, List<Entry> entries, MemoryLedger ledger)
    {
        var book = new RecordBook();
        foreach (var entry in entries.Where(entry => entry.Event.Subject == experiment))
            book.Add(entry.Position, entry.RecordedAt, entry.Event);

        ForecastRecorded[] forecasts =
        [
            .. book.Forecasts(long.MaxValue)
                .Select(record => record.Event)
                .Where(forecast => !forecast.Provenance.IsSubmitted),
        ];
        AnalysisRecorded[] analyses = [.. book.Analyses(long.MaxValue).Select(record => record.Event)];
        var newest = forecasts
            .Select(forecast => (Name: forecast.Model, forecast.Provenance))
            .Concat(analyses.Select(analysis => (analysis.Name, analysis.Provenance)))
            .MaxBy(record => record.Provenance.InputsAt);

        var definition = new RegisteredExperiments(book).ExperimentOf(newest.Provenance);
        return new(definition, ledger.Everything.At(newest.Provenance.InputsAt), forecasts, analyses);
    }
}
