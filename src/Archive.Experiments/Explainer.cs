using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Inputs;
using Archive.Experiments.Samples;

namespace Archive.Experiments;

/// <summary>Says what a forecast was made from, what drove it, and what changed since the one before.</summary>
internal static class Explainer
{
    /// <exception cref="RefusalException">It was made elsewhere, or does not belong to its experiment.</exception>
    public static Report Explain(InformationSet everything, RecordBook book, ForecastRecorded forecast, int threads)
    {
        if (forecast.Provenance.IsSubmitted)
        {
            throw new RefusalException(
                "forecast.external",
                "That forecast was made elsewhere, so the archive does not know its inputs.",
                "'archive audit' shows when it was received."
            );
        }

        var now = new RemadeForecast(everything, book, forecast, threads);
        var hasSucceeded = forecast.Result.Failure is null;
        List<Table> tables = [InputsTable(now)];
        if (hasSucceeded)
            tables.AddRange(now.Forecaster.Explain(now.Task));

        if (FindPrevious(book, forecast, everything.Position) is { } previous)
        {
            var before = new RemadeForecast(everything, book, previous, threads);
            tables.Add(ChangesTable(before, now));
            if (hasSucceeded && previous.Period == forecast.Period)
                tables.AddRange(NewsTables(before, now));
        }

        return new Report(tables);
    }

    /// <summary>The model's latest earlier forecast of the same period, or else at the same horizon.</summary>
    private static ForecastRecorded? FindPrevious(RecordBook book, ForecastRecorded forecast, long position)
    {
        var earlier = book.CurrentForecasts(position)
            .Select(record => record.Event)
            .Where(other => other.Model == forecast.Model && other.Target == forecast.Target)
            .Where(other =>
                other.Origin < forecast.Origin && other.Result.Failure is null && !other.Provenance.IsSubmitted
            )
            .ToArray();

        var ofSamePeriod = earlier.Where(other => other.Period == forecast.Period);
        var atSameHorizon = earlier.Where(other => other.Horizon == forecast.Horizon);
        return ofSamePeriod.MaxBy(other => other.Origin) ?? atSameHorizon.MaxBy(other => other.Origin);
    }

    private static IReadOnlyList<Table> NewsTables(RemadeForecast before, RemadeForecast now)
    {
        var traced = ReadLog.Trace(() => now.Forecaster.News(before.Task, now.Task));
        if (traced.Value is not null)
            return traced.Value;

        Sentence note = $"The change cannot be split up. {OriginRun.Reason(traced.Error!)}";
        return [new Table("news", ["series"], []) { Title = "News", Notes = [note] }];
    }

    private static Table InputsTable(RemadeForecast now)
    {
        var forecast = now.Forecast;
        var target = now.Task.Sample.Target.Series;
        var offered = ReadLog.Trace(() => now.Forecaster.Predictors(now.Task).ToList()).Value ?? [];
        var predictors = offered.ToDictionary(predictor => predictor.Series);

        // The target comes first, and what was left out last.
        var rows = now
            .SeriesRead.OrderBy(series => series != target)
            .ThenBy(series => predictors.GetValueOrDefault(series)?.LeftOut is not null)
            .Select(series => InputRow(now, series, predictors.GetValueOrDefault(series)));

        var answer = forecast.Result.Failure is null ? Table.Text(forecast.Result.Value) : "no forecast";
        return new Table(
            "inputs",
            ["series", "role", "newest_period", "newest_value", "treatment", "reason"],
            [.. rows]
        )
        {
            Title = $"{forecast.Model} for {forecast.Target} {forecast.Period}, as of {now.Origin}: {answer}",
            Notes = [.. Notes(now)],
        };
    }

    private static object?[] InputRow(RemadeForecast now, SeriesId series, Predictor? predictor)
    {
        var sample = now.Task.Sample;
        var isTarget = series == sample.Target.Series;
        var transform = now.Forecast.Transform;
        var treatment = isTarget && transform != "" ? $"transform {transform}" : predictor?.Treatment;

        var values = now.Task.Data.Find(series);
        var newestPeriod = values?.Between(null, predictor is null ? null : sample.Through).LastWithValue;
        double? newestValue = newestPeriod is { } period ? values![period] : null;
        return [series, Role(isTarget, predictor), newestPeriod, newestValue, treatment, predictor?.LeftOut];
    }

    private static string Role(bool isTarget, Predictor? predictor)
    {
        if (isTarget)
            return "target";

        return predictor?.LeftOut is null ? "used" : "left out";
    }

    private static IEnumerable<Sentence> Notes(RemadeForecast now)
    {
        if (now.Forecast.Result.Failure is { } failure)
            yield return Sentence.Stored(failure);

        if (now.Task.Data.HasHindsight)
            yield return "Not real-time: it was made with hindsight, from later data cut to this origin's ragged edge.";
        else if (now.Forecast.Provenance.Basis == Basis.Simulated)
            yield return "Pseudo-real-time: some publication times are simulated.";

        if (now.Task.Dependencies.Count > 0)
            yield return $"It is built on the forecasts of {string.Join(", ", now.Task.Dependencies)}.";

        if (!now.MatchesRecord)
        {
            yield return "Making it again does not give the recorded result, so these tables may not describe it; "
                + "see 'archive replay'.";
        }
    }

    private static Table ChangesTable(RemadeForecast before, RemadeForecast now)
    {
        var rows = new List<object?[]>();
        foreach (var series in now.SeriesRead.Union(before.SeriesRead))
        {
            if (ChangeRow(series, before.Task.Data.Find(series), now.Task.Data.Find(series)) is { } row)
                rows.Add(row);
        }

        var previous = before.Forecast;
        var value = now.Forecast.Result.Value;
        var was = Table.Text(previous.Result.Value);
        Sentence title = $"Since {before.Origin}, when the forecast for {previous.Period} was {was}";
        if (previous.Period == now.Forecast.Period && double.IsFinite(value))
        {
            var move = Table.Text(value - previous.Result.Value);
            title = $"Since {before.Origin}, when the forecast for {previous.Period} was {was}; it moved by {move}";
        }

        return new Table("changes", ["series", "new", "revised", "withdrawn", "newest_period"], rows) { Title = title };
    }

    /// <summary>Null where no number of the series changed.</summary>
    private static object?[]? ChangeRow(SeriesId series, Observations? before, Observations? after)
    {
        var either = after ?? before;
        if (either is null)
            return null;

        before ??= Observations.Empty(either.Frequency);
        after ??= Observations.Empty(either.Frequency);
        var added = 0;
        var revised = 0;
        var withdrawn = 0;
        foreach (var index in Differences.All(before, after))
        {
            var hadNumber = !double.IsNaN(before.CellAt(index));
            var hasNumber = !double.IsNaN(after.CellAt(index));
            if (hadNumber && hasNumber)
                revised++;
            else if (hasNumber)
                added++;
            else if (hadNumber)
                withdrawn++;
        }

        if (added + revised + withdrawn == 0)
            return null;

        return [series, added, revised, withdrawn, after.LastWithValue];
    }

    /// <summary>A forecast made again, to see what it reads.</summary>
    private sealed class RemadeForecast
    {
        public RemadeForecast(InformationSet everything, RecordBook book, ForecastRecorded forecast, int threads)
        {
            var provenance = forecast.Provenance;
            var experiment = new RegisteredExperiments(book).ExperimentOf(provenance);
            var inputs = everything.At(provenance.InputsAt);
            var question = RegisteredExperiments.QuestionOf(experiment, forecast, inputs);
            var run = new OriginRun(experiment, provenance.Registration, inputs, book, forecast.Origin, threads);
            var (again, log) = run.Trace(question);
            var seriesRead = log.Reads.Select(read => read.Series).OfType<SeriesId>();

            Forecast = forecast;
            Forecaster = question.Model.Forecaster;
            Task = run.TaskFor(question);
            MatchesRecord = again.Result.SameBitsAs(forecast.Result) || Forecaster.IsLocalOnly;
            SeriesRead = [.. seriesRead.Distinct().Order(SeriesId.Order)];
            Origin = Moment.Describing(forecast.Origin, inputs.ZoneOf(experiment.Dataset));
        }

        public ForecastRecorded Forecast { get; }

        public Forecaster Forecaster { get; }

        public ForecastTask Task { get; }

        public bool MatchesRecord { get; }

        public IReadOnlyList<SeriesId> SeriesRead { get; }

        public Moment Origin { get; }
    }
}
