using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Definition;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Inputs;
using Archive.Experiments.Samples;
using NodaTime;

namespace Archive.Experiments;

/// <summary>
/// One experiment at one origin and ledger position: turns questions into records, sharing what they have in common.
/// Safe on any thread.
/// </summary>
internal sealed class OriginRun(
    Experiment experiment,
    long registration,
    InformationSet everything,
    RecordBook book,
    Instant origin,
    int threads
)
{
    private readonly SharedWork _shared = new();

    public KnownData Data { get; } = experiment.DataAt(everything, origin);

    public ForecastRecorded Answer(ForecastQuestion question) => Trace(question).Record;

    public (ForecastRecorded Record, ReadLog Reads) Trace(ForecastQuestion question)
    {
        var (model, target, period, horizon) = question;
        var traced = ReadLog.Trace(() => model.Forecaster.Forecast(TaskFor(question)));
        var result = ResultOf(traced);
        var record = new ForecastRecorded(
            experiment.Name,
            model.Name,
            origin,
            target.Series.ToString(),
            target.Transform,
            period,
            horizon,
            ProvenanceOf(model, traced.Reads),
            result
        );
        return (record, traced.Reads);
    }

    public AnalysisRecorded Analyse(AnalysisSpec spec)
    {
        var traced = ReadLog.Trace(() => spec.Run(Data, threads));
        var report = traced.Value ?? new Report([]);
        var failure = traced.Error is null ? null : Reason(traced.Error);
        return new(experiment.Name, spec.Name, origin, ProvenanceOf(spec, traced.Reads), report, failure);
    }

    public ForecastTask TaskFor(ForecastQuestion question)
    {
        var (model, target, period, horizon) = question;
        TimePeriod? through = model.Sample.CutsAtPeriod ? period : null;
        var sample = _shared.Once((target, model.Sample.Identity, through), () =>
            new Sample(target, model.Sample, Data, through)
        );
        return new()
        {
            Settings = model.Settings,
            Sample = sample,
            Data = Data,
            Period = period,
            Horizon = horizon,
            Seed = model.Seed,
            Threads = threads,
            Dependencies = [.. model.Dependencies.Select(other => other.Name)],
            ForecastsOf = name => ForecastsOfDependency(model, name, target),
            AcrossHorizons = _shared.Once((sample, model.Name), () => new SharedWork()),
            Programs = experiment.Programs,
        };
    }

    /// <summary>Why there is no result. A crash names its exception's type, and is parked, not recorded.</summary>
    public static string Reason(Exception error) =>
        error is RefusalException or EstimationException
            ? error.Message
            : $"{CrashReasons.InternalError} ({error.GetType().Name}): {error.Message}";

    private static ForecastResult ResultOf(Traced<ForecastResult> traced)
    {
        if (traced.Value is not { } result)
            return ForecastResult.Failed(Reason(traced.Error!));

        if (result.Failure is null && !IsFinite(result))
            return ForecastResult.Failed("The forecast is not a finite number. Look for extreme values in its inputs.");

        return result;
    }

    private static bool IsFinite(ForecastResult result) =>
        double.IsFinite(result.Value) && result.Quantiles.All(quantile => double.IsFinite(quantile.Value));

    private Provenance ProvenanceOf(Spec spec, ReadLog reads) =>
        new(
            spec.Method.Kind + (Data.HasHindsight ? Experiment.HindsightMark : ""),
            spec.Method.Revision,
            spec.SettingsHash(),
            reads.ToDigest(),
            spec.Seed,
            registration,
            everything.Position,
            reads.Basis
        );

    private IReadOnlyList<PastForecast> ForecastsOfDependency(ModelSpec model, string dependency, Target target)
    {
        if (!model.Dependencies.Any(other => other.Name == dependency))
            throw new InvalidOperationException($"'{model.Name}' did not declare that it depends on '{dependency}'.");

        return _shared.Once((target, dependency), () => ReadPastForecasts(dependency, target));
    }

    private IReadOnlyList<PastForecast> ReadPastForecasts(string model, Target target)
    {
        var targetName = target.Series.ToString();
        var usable = _shared.Once(nameof(UsableForecasts), UsableForecasts);

        // Where two records answer one question, the later one counts.
        var latest = usable[(model, targetName)].Reverse().DistinctBy(record => (record.Origin, record.Period));
        var records = latest.OrderBy(record => record.Origin).ThenBy(record => record.Period).ToList();
        NoteRead(model, targetName, records);

        var outcomes = _shared.Once(target, () => target.Read(Data));
        return records.ConvertAll(record =>
        {
            var outcome = outcomes?[record.Period] ?? double.NaN;
            return new PastForecast(record.Origin, record.Period, record.Horizon, record.Result.Value, outcome);
        });
    }

    /// <summary>The experiment's own forecasts up to this origin, less the failures.</summary>
    private ILookup<(string Model, string Target), ForecastRecorded> UsableForecasts() =>
        book.Forecasts(everything.Position)
            .Select(record => record.Event)
            .Where(record => record.Origin <= origin && !record.Provenance.IsSubmitted && record.Result.Failure is null)
            .ToLookup(record => (record.Model, record.Target));

    private static void NoteRead(string model, string targetName, List<ForecastRecorded> records)
    {
        var writer = new CanonicalWriter().Text("forecasts").Text(model).Text(targetName);
        writer.List(records, record => writer.Time(record.Origin).Period(record.Period).Number(record.Result.Value));
        var weakestBasis = records.Select(record => record.Provenance.Basis).DefaultIfEmpty().Max();
        ReadLog.Note(new InputRead(writer.ToDigest(), weakestBasis));
    }
}
