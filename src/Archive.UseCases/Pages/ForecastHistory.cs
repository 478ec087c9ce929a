using Archive.Core;
using Archive.Experiments.Scoring;
using Archive.UseCases.Forecasts;
using NodaTime;

namespace Archive.UseCases.Pages;

/// <summary>A forecast with its origin as that prints.</summary>
internal sealed record DatedForecast(Moment Origin, ForecastRecorded Record);

/// <summary>One model's forecasts of one period, by origin.</summary>
internal sealed record ModelPath(string Model, IReadOnlyList<DatedForecast> Forecasts);

/// <summary>The series that had a release between an origin and the one before it.</summary>
internal sealed record NewInputs(Moment Origin, IReadOnlyList<string> Series);

/// <summary>How the forecasts of one period moved, from their first origin until the outcome came.</summary>
internal sealed record PeriodPaths(
    TimePeriod Period,
    Moment Start,
    Moment End,
    double? Outcome,
    IReadOnlyList<ModelPath> Models,
    IReadOnlyList<NewInputs> NewInputs
);

/// <summary>One model's forecasts from one origin, by period.</summary>
internal sealed record OriginForecasts(
    Moment Origin,
    (TimePeriod Period, double Value)? LastKnown,
    IReadOnlyList<ForecastRecorded> Forecasts
);

/// <param name="Stride">One origin in so many is kept, counting back from the last.</param>
internal sealed record ModelFan(string Model, int Stride, IReadOnlyList<OriginForecasts> Origins);

/// <summary>
/// The forecasts of one quantity, arranged for drawing. Lists are lazy, since a page may take only a part.
/// </summary>
internal sealed class ForecastHistory
{
    private const int MaxFanOrigins = 80;
    private const int OutcomesBeforeFirst = 2;

    private readonly ExperimentRecords _records;
    private readonly ForecastRecorded[] _forecasts;
    private readonly List<string> _models;
    private readonly Outcomes _outcomes;

    /// <param name="forecasts">Those that have a value, by origin.</param>
    internal ForecastHistory(
        ExperimentRecords records,
        ForecastRecorded[] forecasts,
        IEnumerable<string> models,
        Outcomes outcomes
    )
    {
        _records = records;
        _forecasts = forecasts;
        _models = [.. models];
        _outcomes = outcomes;
    }

    /// <summary>The levels of the outermost quantiles, once for each pair that any forecast has.</summary>
    public IReadOnlyList<(double Lower, double Upper)> BandLevels() =>
        [
            .. _forecasts
                .Select(forecast => forecast.Result.Quantiles)
                .Where(quantiles => quantiles.Count > 1)
                .Select(quantiles => (quantiles[0].Level, quantiles[^1].Level))
                .Distinct(),
        ];

    /// <summary>The newest period with an outcome and a forecast that moved, as far as there is one.</summary>
    public TimePeriod MostInformativePeriod() =>
        ByPeriod()
            .OrderByDescending(period => _outcomes.Of(period.Key) is not null)
            .ThenByDescending(period => period.First().Origin != period.Last().Origin)
            .First()
            .Key;

    /// <summary>The newest period first.</summary>
    public IEnumerable<PeriodPaths> Paths()
    {
        var releases = InputReleases();
        return ByPeriod().Select(period => PathsOf(period, releases));
    }

    public IEnumerable<ModelFan> Fans() => ByModel(_forecasts).Select(FanOf);

    /// <summary>The outcomes so far, from a little before the first period that was forecast.</summary>
    public IEnumerable<(TimePeriod Period, double Value)> KnownOutcomes()
    {
        var first = _forecasts.Min(forecast => forecast.Period);
        var last = _forecasts.Max(forecast => forecast.Period);
        for (var offset = -OutcomesBeforeFirst; offset <= last.Since(first); offset++)
        {
            if (_outcomes.Of(first.Plus(offset)) is { } outcome)
                yield return (outcome.Period, outcome.Value);
        }
    }

    private IEnumerable<IGrouping<TimePeriod, ForecastRecorded>> ByPeriod() =>
        _forecasts.GroupBy(forecast => forecast.Period).OrderByDescending(period => period.Key);

    private IEnumerable<IGrouping<string, ForecastRecorded>> ByModel(IEnumerable<ForecastRecorded> forecasts) =>
        forecasts.GroupBy(forecast => forecast.Model).OrderBy(model => _models.IndexOf(model.Key));

    /// <summary>Every release of the target and of the models' inputs, oldest first.</summary>
    private List<InputRelease> InputReleases()
    {
        var data = _records.Data;
        var experiment = _records.Experiment;
        var inputs = experiment?.Models.SelectMany(model => model.SeriesNames).Select(name => name.Text) ?? [];
        var names = inputs.Append(_forecasts[0].Target).Distinct();
        var series = names.SelectMany(name => data.Match(name, experiment?.Dataset)).Distinct();
        var releases = series.SelectMany(one =>
            data.Releases(one).Select(release => new InputRelease(release.Published, one.Name))
        );
        return [.. releases.OrderBy(release => release.Published)];
    }

    private PeriodPaths PathsOf(IGrouping<TimePeriod, ForecastRecorded> period, List<InputRelease> releases)
    {
        var outcome = _outcomes.Of(period.Key);
        var lastOrigin = period.Last().Origin;
        var end = Instant.Max(outcome?.FirstSeen ?? lastOrigin, lastOrigin);
        var models = ByModel(period).Select(model => new ModelPath(model.Key, [.. model.Select(Dated)]));
        return new(
            period.Key,
            Start: _records.OriginOf(period.First()),
            End: _records.Describe(end, period.First().Dataset),
            outcome?.Value,
            [.. models],
            [.. NewInputsAt([.. period.DistinctBy(forecast => forecast.Origin)], releases)]
        );
    }

    private DatedForecast Dated(ForecastRecorded forecast) => new(_records.OriginOf(forecast), forecast);

    /// <param name="forecasts">One for each origin, in order.</param>
    private IEnumerable<NewInputs> NewInputsAt(ForecastRecorded[] forecasts, List<InputRelease> releases)
    {
        var during = releases
            .SkipWhile(release => release.Published <= forecasts[0].Origin)
            .TakeWhile(release => release.Published <= forecasts[^1].Origin)
            .ToList();
        foreach (var (before, after) in forecasts.Zip(forecasts.Skip(1)))
        {
            var between = during.Where(release =>
                release.Published > before.Origin && release.Published <= after.Origin
            );
            var series = between.Select(release => release.Series).Distinct().ToList();
            if (series.Count > 0)
                yield return new(_records.OriginOf(after), series);
        }
    }

    private ModelFan FanOf(IGrouping<string, ForecastRecorded> model)
    {
        var origins = model.GroupBy(forecast => forecast.Origin).ToList();
        var stride = (origins.Count + MaxFanOrigins - 1) / MaxFanOrigins;
        var kept = origins.Where((_, index) => (origins.Count - 1 - index) % stride == 0);
        return new(model.Key, stride, [.. kept.Select(FromOrigin)]);
    }

    private OriginForecasts FromOrigin(IGrouping<Instant, ForecastRecorded> origin)
    {
        var ahead = origin.OrderBy(forecast => forecast.Period).ToList();
        return new(_records.OriginOf(ahead[0]), _outcomes.NewestKnown(ahead[0].Period, origin.Key), ahead);
    }

    private readonly record struct InputRelease(Instant Published, string Series);
}
