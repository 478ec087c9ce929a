using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Inputs;

namespace Archive.Experiments;

/// <summary>Says what a forecast was made from, what drove it, and what changed since the one before.</summary>
internal static class Explainer
{
    /// <exception cref="RefusalException">It was made elsewhere, or does not belong to its experiment.</exception>
    public static Report Explain(InformationSet everything, RecordBook book, ForecastRecorded forecast, int threads)
    {
        if (forecast.Provenance.IsSubmitted)
            throw new RefusalException(
                "forecast.external",
                "That forecast was made elsewhere, so the archive does not know its inputs.",
                "'archive audit' shows when it was received."
            );
        var now = new Remade(everything, book, forecast, threads);
        var forecaster = now.Question.Model.Forecaster;
        List<Table> tables = [Inputs(now)];
        if (forecast.Result.Failure is null)
            tables.AddRange(forecaster.Explain(now.Task));
        if (Before(book, forecast, everything.Position) is { } earlier)
        {
            var before = new Remade(everything, book, earlier, threads);
            tables.Add(Changes(before, now));
            if (earlier.Period == forecast.Period && forecast.Result.Failure is null)
                tables.AddRange(News(forecaster, before, now));
        }
        return new(tables);
    }

    /// <summary>The model's latest earlier forecast of the same period, or else at the same horizon.</summary>
    private static ForecastRecorded? Before(RecordBook book, ForecastRecorded forecast, long position) =>
        book.CurrentForecasts(position)
            .Select(record => record.Event)
            .Where(other =>
                other.Model == forecast.Model
                && other.Target == forecast.Target
                && other.Origin < forecast.Origin
                && other.Result.Failure is null
                && !other.Provenance.IsSubmitted
                && (other.Period == forecast.Period || other.Horizon == forecast.Horizon)
            )
            .MaxBy(other => (other.Period == forecast.Period, other.Origin));

    private static IReadOnlyList<Table> News(Forecaster forecaster, Remade before, Remade now)
    {
        var traced = ReadLog.Trace(() => forecaster.News(before.Task, now.Task));
        return traced.Value
            ??
            [
                new Table("news", ["series"], [])
                {
                    Title = "News",
                    Notes = [$"The change cannot be split up. {OriginRun.Reason(traced.Error!)}"],
                },
            ];
    }

    private static Table Inputs(Remade now)
    {
        var forecast = now.Forecast;
        var sample = now.Task.Sample;
        var offered = (
            ReadLog.Trace(() => now.Question.Model.Forecaster.Predictors(now.Task).ToList()).Value ?? []
        ).ToDictionary(predictor => predictor.Series);
        var rows = now
            .Series.OrderBy(series =>
                (series != sample.Target.Series, offered.GetValueOrDefault(series)?.LeftOut is not null)
            )
            .Select(series =>
            {
                var values = now.Task.Data.Find(series);
                var predictor = offered.GetValueOrDefault(series);
                var isTarget = series == sample.Target.Series;
                var treatment =
                    isTarget && forecast.Transform != "" ? $"transform {forecast.Transform}" : predictor?.Treatment;
                var newest = values?.Between(null, predictor is null ? null : sample.Through).LastWithValue;
                return new object?[]
                {
                    series,
                    isTarget ? "target"
                    : predictor?.LeftOut is null ? "used"
                    : "left out",
                    newest,
                    newest is { } period ? values![period] : null,
                    treatment,
                    predictor?.LeftOut,
                };
            });
        var answer = forecast.Result.Failure is null ? Table.Text(forecast.Result.Value) : "no forecast";
        return new("inputs", ["series", "role", "newest_period", "newest_value", "treatment", "reason"], [.. rows])
        {
            Title = $"{forecast.Model} for {forecast.Target} {forecast.Period}, as of {now.Origin}: {answer}",
            Notes = [.. Notes(now).OfType<string>()],
        };
    }

    private static IEnumerable<string?> Notes(Remade now) =>
        [
            now.Forecast.Result.Failure,
            now.Task.Data.HasHindsight
                ? "Not real-time: it was made with hindsight, from later data cut to this origin's ragged edge."
            : now.Forecast.Provenance.Basis == Basis.Simulated
                ? "Pseudo-real-time: some publication times are simulated."
            : null,
            now.Task.Dependencies.Count > 0
                ? $"It is built on the forecasts of {string.Join(", ", now.Task.Dependencies)}."
                : null,
            now.IsSame
                ? null
                : "Making it again does not give the recorded result, so these tables may not describe it; see 'archive replay'.",
        ];

    private static Table Changes(Remade before, Remade now)
    {
        var rows = new List<object?[]>();
        foreach (var series in now.Series.Union(before.Series))
        {
            var was = before.Task.Data.Find(series);
            var @is = now.Task.Data.Find(series);
            if ((@is ?? was)?.Frequency is not { } frequency)
                continue;
            (was, @is) = (was ?? Observations.Empty(frequency), @is ?? Observations.Empty(frequency));
            var changes = Differences
                .All(was, @is)
                .Select(index => (Was: !double.IsNaN(was.CellAt(index)), Is: !double.IsNaN(@is.CellAt(index))))
                .ToList();
            if (changes.Exists(change => change.Was || change.Is))
                rows.Add([
                    series,
                    changes.Count(c => c is (false, true)),
                    changes.Count(c => c is (true, true)),
                    changes.Count(c => c is (true, false)),
                    @is.LastWithValue,
                ]);
        }
        var earlier = before.Forecast;
        var value = now.Forecast.Result.Value;
        var move =
            earlier.Period == now.Forecast.Period && double.IsFinite(value)
                ? $"; it moved by {Table.Text(value - earlier.Result.Value)}"
                : "";
        return new("changes", ["series", "new", "revised", "withdrawn", "newest_period"], rows)
        {
            Title =
                $"Since {before.Origin}, when the forecast for {earlier.Period} was {Table.Text(earlier.Result.Value)}{move}",
        };
    }

    /// <summary>A forecast made again, to see what it reads.</summary>
    private sealed class Remade
    {
        public Remade(InformationSet everything, RecordBook book, ForecastRecorded forecast, int threads)
        {
            var experiment = new RegisteredExperiments(book).Behind(forecast.Provenance);
            var inputs = everything.At(forecast.Provenance.InputsAt);
            (Forecast, Question) = (forecast, RegisteredExperiments.QuestionOf(experiment, forecast, inputs));
            var run = new OriginRun(
                experiment,
                forecast.Provenance.Registration,
                inputs,
                book,
                forecast.Origin,
                threads
            );
            var (again, reads) = run.Trace(Question);
            (Task, IsSame) = (
                run.TaskFor(Question),
                again.Result.SameBitsAs(forecast.Result) || Question.Model.Forecaster.IsLocalOnly
            );
            Series = [.. reads.Reads.Select(fact => fact.Series).OfType<SeriesId>().Distinct().Order(SeriesId.Order)];
            Origin = Moment.Describing(forecast.Origin, inputs.ZoneOf(experiment.Dataset));
        }

        public ForecastRecorded Forecast { get; }

        public ForecastQuestion Question { get; }

        public ForecastTask Task { get; }

        public bool IsSame { get; }

        public IReadOnlyList<SeriesId> Series { get; }

        public Moment Origin { get; }
    }
}
