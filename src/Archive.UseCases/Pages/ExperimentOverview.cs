using Archive.Core;
using Archive.UseCases.Analyses;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Pages;

/// <summary>One of an experiment's analyses.</summary>
/// <param name="Newest">The record made last at its last origin.</param>
internal sealed record AnalysisSummary(AnalysisRecorded Newest, Moment Origin, bool HasSeveralOrigins);

/// <summary>An experiment's forecasts and analyses, for its page and for <c>archive report</c> alike.</summary>
internal sealed class ExperimentOverview
{
    private readonly ExperimentRecords _records;

    /// <summary>The current ones, by origin.</summary>
    private readonly ForecastRecorded[] _forecasts;

    private ExperimentOverview(ExperimentRecords records, ForecastRecorded[] forecasts, ExperimentChoice choice)
    {
        _records = records;
        _forecasts = forecasts;

        var analyses = records.Book.Analyses(records.Position).Select(record => record.Event).ToList();
        AnalysisCount = analyses.Count;
        Analyses = [.. analyses.GroupBy(analysis => analysis.Name).Select(Summarise)];
        if (forecasts.Any(forecast => forecast.Result.Failure is null))
            Forecasts = new(records, forecasts, choice);
    }

    public string Name => _records.Name;

    public long Position => _records.Position;

    /// <summary>Null where it has only submitted forecasts.</summary>
    public string? FileText => _records.Experiment?.Text;

    public SeriesTitles Titles => new(_records.Data);

    public int ForecastCount => _forecasts.Length;

    public int ModelCount => _forecasts.DistinctBy(forecast => forecast.Model).Count();

    public int OriginCount => _forecasts.DistinctBy(forecast => forecast.Origin).Count();

    /// <summary>The records of all its analyses, at all origins.</summary>
    public int AnalysisCount { get; }

    public IReadOnlyList<AnalysisSummary> Analyses { get; }

    /// <summary>Null where no forecast has a value.</summary>
    public ForecastOverview? Forecasts { get; }

    /// <exception cref="RefusalException">There was no such experiment by then, or a choice is unknown.</exception>
    public static async Task<ExperimentOverview> LoadAsync(LedgerView ledger, string name, ExperimentChoice choice)
    {
        var records = await ExperimentRecords.LoadAsync(ledger, name);
        var current = records.Book.CurrentForecasts(records.Position).Select(record => record.Event);
        var forecasts = current.OrderBy(forecast => forecast.Origin).ToArray();
        if (records.Experiment is null && forecasts.Length == 0)
            throw new RefusalException(
                "experiment.unknown",
                $"The archive had no experiment '{records.Name}' at position {records.Position}.",
                "Ask for a later position."
            );

        return new(records, forecasts, choice);
    }

    /// <summary>What each model said at its last origin.</summary>
    public Table NewestForecasts()
    {
        var newest = _forecasts.GroupBy(forecast => forecast.Model).SelectMany(AtLastOrigin);
        return new(
            "newest",
            ["model", "target", "period", "value", "origin", "id", "failure"],
            [.. newest.Select(ToRow)]
        );
    }

    public Table AllForecasts() => ListForecasts.Of(_records, new());

    /// <summary>
    /// Its tables at its last origin, or how they changed across the origins; with the series to draw.
    /// </summary>
    public Report ReportOf(AnalysisSummary analysis, bool realTime)
    {
        var newest = analysis.Newest;
        var report = ShowAnalyses.Show(_records, newest.Name, new(RealTime: realTime));
        return ChartSeries.Added(report, _records.Data.At(newest.Provenance.InputsAt), Moment.At(newest.Origin));
    }

    private static IEnumerable<ForecastRecorded> AtLastOrigin(IEnumerable<ForecastRecorded> ofModel)
    {
        var last = ofModel.Last().Origin;
        return ofModel.Where(forecast => forecast.Origin == last);
    }

    private AnalysisSummary Summarise(IEnumerable<AnalysisRecorded> records)
    {
        var newest = records.Reverse().MaxBy(record => record.Origin)!;
        return new(newest, _records.Describe(newest.Origin), records.Any(record => record.Origin != newest.Origin));
    }

    private object?[] ToRow(ForecastRecorded forecast) =>
        [
            forecast.Model,
            forecast.Target,
            forecast.Period,
            forecast.Result.Value,
            _records.OriginOf(forecast),
            forecast.Id,
            forecast.Result.Failure,
        ];
}
