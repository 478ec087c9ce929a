using Archive.Core;
using Archive.Experiments;
using Archive.Formats;
using Archive.Store.Projections;
using Archive.UseCases.Forecasts;

namespace Archive.EndToEnd.Tests.Workers;

/// <summary>
/// The small economy's experiment with no database, broker or second thread: what any run must come to.
/// </summary>
internal sealed class CalmRun
{
    private readonly MemoryLedger _ledger = new();
    private readonly List<string> _forecasts = [];
    private readonly Experiment _experiment = ExperimentFile.Parse(SmallEconomy.Experiment, "small.toml");
    private int _vintages;

    /// <summary>Writes the next vintage, takes it in, and returns the arguments that import it.</summary>
    public string[] Next(TestArchive archive)
    {
        var import = SmallEconomy.Import(archive, _vintages++);
        var file = ReleaseReader.Read([import[1]], new() { Dataset = "small" }).Single();
        var release = _ledger.Record(file.Releases.Single());

        var work = OriginWork.Run(_experiment, 0, _ledger.Everything, new RecordBook(), release.Published, threads: 1);
        _forecasts.AddRange(work.Records.Cast<ForecastRecorded>().Select(Describe));
        return import;
    }

    /// <summary>
    /// Waits for the forecasts owed, then asserts that each release and each forecast is there once, with the same
    /// bits, and that the audit passes.
    /// </summary>
    public async Task AssertMatchedAsync(TestArchive archive, Func<string> logs)
    {
        Assert.Equal(_vintages * SmallEconomy.ForecastsPerVintage, _forecasts.Count);
        await Child.UntilAsync(
            async () =>
                (long)await archive.SqlAsync("select count(record_id) from archive.entries") >= _forecasts.Count,
            () => $"Forecasts stay owed.\n{logs()}"
        );

        await using var session = await archive.OpenAsync();
        var records = await ExperimentRecords.LoadAsync(session, "small");
        Assert.Equal(
            _ledger.Everything.Releases("small").Select(release => release.Published),
            records.Data.Releases("small").Select(release => release.Published)
        );
        Assert.Equal(
            _forecasts.Order(),
            records.Book.Forecasts(records.Position).Select(record => Describe(record.Event)).Order()
        );
        Assert.Empty(await session.Ledger.Jobs.ParkedAsync(null));

        var comparison = await ProjectionMaintenance.CompareAsync(session.Ledger.Database);
        Assert.Null(comparison.Fault);
    }

    private static string Describe(ForecastRecorded forecast) =>
        $"{forecast.Id} {BitConverter.DoubleToInt64Bits(forecast.Result.Value):x} {forecast.Result.Failure}";
}
