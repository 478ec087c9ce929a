using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Definition;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Inputs;
using Archive.Experiments.Samples;
using NodaTime;

namespace Archive.Experiments;

/// <summary>One experiment at one origin and ledger position: turns questions into records, sharing what they have in common. Safe on any thread.</summary>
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
        var result =
            traced.Value is not { } answer ? ForecastResult.Failed(Reason(traced.Error!))
            : answer.Failure is not null
            || (double.IsFinite(answer.Value) && answer.Quantiles.All(quantile => double.IsFinite(quantile.Value)))
                ? answer
            : ForecastResult.Failed("The forecast is not a finite number. Look for extreme values in its inputs.");
        return (
            new(
                experiment.Name,
                model.Name,
                origin,
                target.Series.ToString(),
                target.Transform,
                period,
                horizon,
                ProvenanceOf(model, traced.Reads),
                result
            ),
            traced.Reads
        );
    }

    public AnalysisRecorded Analyse(AnalysisSpec spec)
    {
        var traced = ReadLog.Trace(() =>
            spec.Analysis.Run(
                new(
                    spec.Settings,
                    Data.Match(spec.Series.Select(name => name.Text)),
                    Data,
                    spec.Recipe,
                    spec.Seed,
                    threads
                )
            )
        );
        return new(
            experiment.Name,
            spec.Name,
            origin,
            ProvenanceOf(spec, traced.Reads),
            traced.Value ?? new Report([]),
            traced.Error is { } error ? Reason(error) : null
        );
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
            ForecastsOf = name =>
                model.Dependencies.Any(other => other.Name == name)
                    ? _shared.Once((target, name), () => ForecastsOf(name, target))
                    : throw new InvalidOperationException(
                        $"'{model.Name}' did not declare that it depends on '{name}'."
                    ),
            AcrossHorizons = _shared.Once((sample, model.Name), () => new SharedWork()),
            Programs = experiment.Programs,
        };
    }

    public static string Reason(Exception error) =>
        error is RefusalException or EstimationException
            ? error.Message
            : $"{CrashReasons.InternalError} ({error.GetType().Name}): {error.Message}";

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

    private IReadOnlyList<PastForecast> ForecastsOf(string model, Target target)
    {
        var name = target.Series.ToString();
        var records = _shared
            .Once(nameof(book), () =>
                book.Forecasts(everything.Position)
                    .Select(record => record.Event)
                    .Where(record =>
                        record.Origin <= origin && !record.Provenance.IsSubmitted && record.Result.Failure is null
                    )
                    .ToLookup(record => (record.Model, record.Target))
            )[(model, name)]
            .Reverse()
            .DistinctBy(record => (record.Origin, record.Period))
            .OrderBy(record => record.Origin)
            .ThenBy(record => record.Period)
            .ToList();
        var writer = new CanonicalWriter().Text("forecasts").Text(model).Text(name);
        writer.List(records, record => writer.Time(record.Origin).Period(record.Period).Number(record.Result.Value));
        ReadLog.Note(
            new InputRead(writer.ToDigest(), records.Select(record => record.Provenance.Basis).DefaultIfEmpty().Max())
        );
        var outcomes = _shared.Once(target, () => target.Read(Data));
        return
        [
            .. records.Select(record => new PastForecast(
                record.Origin,
                record.Period,
                record.Horizon,
                record.Result.Value,
                outcomes?[record.Period] ?? double.NaN
            )),
        ];
    }
}
