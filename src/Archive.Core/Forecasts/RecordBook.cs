using NodaTime;

namespace Archive.Core;

/// <summary>An event with its position and the time at which the archive recorded it.</summary>
internal sealed record Recorded<T>(long Position, Instant RecordedAt, T Event)
    where T : LedgerEvent;

/// <summary>
/// One experiment's records in ledger order. Safe to read while it is added to; a reader pins a position.
/// </summary>
internal sealed class RecordBook
{
    private readonly Lock _lock = new();
    private readonly List<Recorded<ExperimentRegistered>> _registrations = [];
    private readonly List<Recorded<ForecastRecorded>> _forecasts = [];
    private readonly List<Recorded<AnalysisRecorded>> _analyses = [];
    private readonly Dictionary<Instant, List<Recorded<ForecastRecorded>>> _forecastsByOrigin = [];
    private readonly Dictionary<Instant, List<Recorded<AnalysisRecorded>>> _analysesByOrigin = [];

    public void Add(long position, Instant recordedAt, LedgerEvent happened)
    {
        lock (_lock)
        {
            if (happened is ExperimentRegistered registration)
                _registrations.Add(new(position, recordedAt, registration));
            else if (happened is ForecastRecorded forecast)
                AddTo(new(position, recordedAt, forecast), forecast.Origin, _forecasts, _forecastsByOrigin);
            else if (happened is AnalysisRecorded analysis)
                AddTo(new(position, recordedAt, analysis), analysis.Origin, _analyses, _analysesByOrigin);
        }
    }

    /// <summary>
    /// The last is the experiment as it stands. Empty for an experiment that has only submitted forecasts.
    /// </summary>
    public IReadOnlyList<Recorded<ExperimentRegistered>> Registrations(long at) => UpTo(at, () => _registrations);

    /// <summary>Every record, those that a later one replaced included.</summary>
    public IReadOnlyList<Recorded<ForecastRecorded>> Forecasts(long at) => UpTo(at, () => _forecasts);

    public IReadOnlyList<Recorded<ForecastRecorded>> Forecasts(Instant origin, long at) =>
        UpTo(at, () => _forecastsByOrigin.GetValueOrDefault(origin));

    /// <summary>For each model, origin, target and period, the record made last.</summary>
    public IReadOnlyList<Recorded<ForecastRecorded>> CurrentForecasts(long at)
    {
        var newestFirst = Forecasts(at).Reverse();
        return [.. newestFirst.DistinctBy(record => record.Event.Question).Reverse()];
    }

    public IReadOnlyList<Recorded<AnalysisRecorded>> Analyses(long at) => UpTo(at, () => _analyses);

    public IReadOnlyList<Recorded<AnalysisRecorded>> Analyses(Instant origin, long at) =>
        UpTo(at, () => _analysesByOrigin.GetValueOrDefault(origin));

    /// <summary>The origins of the forecasts and analyses recorded after a position.</summary>
    public IReadOnlyList<Instant> OriginsRecordedAfter(long position)
    {
        lock (_lock)
        {
            var ofForecasts = After(position, _forecasts).Select(record => record.Event.Origin);
            var ofAnalyses = After(position, _analyses).Select(record => record.Event.Origin);
            return [.. ofForecasts, .. ofAnalyses];
        }
    }

    /// <summary>
    /// True when the question that this forecast or analysis answers already has a record, whatever its inputs were.
    /// </summary>
    public bool Answers(LedgerEvent result) =>
        result switch
        {
            ForecastRecorded forecast => HasForecast(forecast),
            AnalysisRecorded analysis => HasAnalysis(analysis),
            _ => false,
        };

    private bool HasForecast(ForecastRecorded forecast) =>
        Forecasts(forecast.Origin, long.MaxValue).Any(held => held.Event.Question == forecast.Question);

    private bool HasAnalysis(AnalysisRecorded analysis) =>
        Analyses(analysis.Origin, long.MaxValue).Any(held => held.Event.Name == analysis.Name);

    private static IEnumerable<Recorded<T>> After<T>(long position, List<Recorded<T>> records)
        where T : LedgerEvent => records.Skip(records.FindLastIndex(record => record.Position <= position) + 1);

    private static void AddTo<T>(
        Recorded<T> record,
        Instant origin,
        List<Recorded<T>> all,
        Dictionary<Instant, List<Recorded<T>>> byOrigin
    )
        where T : LedgerEvent
    {
        all.Add(record);
        if (byOrigin.TryGetValue(origin, out var records))
            records.Add(record);
        else
            byOrigin[origin] = [record];
    }

    private Recorded<T>[] UpTo<T>(long at, Func<List<Recorded<T>>?> records)
        where T : LedgerEvent
    {
        lock (_lock)
            return [.. (records() ?? []).TakeWhile(record => record.Position <= at)];
    }
}
