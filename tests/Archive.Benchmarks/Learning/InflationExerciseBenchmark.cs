using System.Diagnostics;
using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments;
using NodaTime;

namespace Archive.Benchmarks.Learning;

/// <summary>
/// Garnitskiy's (2020) exercise at its size and settings: 940 nowcasts by sixteen models from 1,974 business days of
/// 174 series, which with four factors and four lags make 712 columns. The paper's data are private, so 154 monthly and
/// 20 daily series are simulated; the monthly ones are interpolated anew at each origin. Two origins, early and late in
/// a month, are timed and scaled up. Run it by itself for the peak memory.
/// </summary>
internal sealed class InflationExerciseBenchmark : IBenchmark
{
    private const int Nowcasts = 940,
        MonthlySeries = 154,
        DailySeries = 20,
        Factors = 8;

    private static readonly string[] Kinds =
    [
        "rw",
        "ar",
        "di",
        "target-factor",
        "boosted-factor",
        "lasso",
        "ridge",
        "elastic-net",
        "adaptive-lasso",
        "adaptive-elastic-net",
        "bagging",
        "forest",
        "csr",
        "jma",
        "forest-ols",
        "adaptive-lasso-forest",
    ];

    private static readonly LocalDate FirstDay = new(2006, 12, 1);
    private static readonly LocalDate[] Days = [new(2018, 9, 10), new(2018, 9, 24)];

    public string Name => "inflation-exercise";

    public Task RunAsync()
    {
        var ledger = new MemoryLedger();
        foreach (var day in Days)
            ledger.Record(Vintage(day));
        var everything = ledger.Everything;
        var experiment = Exercise();
        Instant[] origins = [.. Days.Select(day => Moment.EndOf(day).In(DateTimeZone.Utc))];
        void Work(Instant origin, int threads) =>
            RequireForecasts(OriginWork.Run(experiment, 0, everything, new RecordBook(), origin, threads).Records);
        Array.ForEach(origins, origin => Work(origin, threads: 2));

        var timings = origins.SelectMany(origin => Parts(experiment, everything, origin));
        var parts = timings.GroupBy(part => part.Name, part => part.Seconds).ToList();
        foreach (var part in parts)
            Measure.Report($"One origin, one thread: {part.Key}", part.Average(), "s");

        var oneThread = parts.Sum(part => part.Average());
        var withinOrigin = origins.Average(origin => Measure.SecondsOnce(() => Work(origin, threads: 2)));
        var bothOrigins = Measure.SecondsOnce(() =>
            Parallelism.For(origins.Length, 2, index => Work(origins[index], threads: 1))
        );
        var acrossOrigins = bothOrigins / origins.Length;

        Measure.Report("One origin on two threads", withinOrigin, "one thread", oneThread);
        Measure.Report("Two origins side by side, each", acrossOrigins, "one thread", oneThread);
        Measure.ReportSecondCore();
        Measure.Report(
            $"{Nowcasts} nowcasts on two threads, from {origins.Length} origins",
            Math.Min(withinOrigin, acrossOrigins) * Nowcasts / 60,
            "min"
        );
        Measure.Report("Peak memory", Process.GetCurrentProcess().PeakWorkingSet64 / 1e6, "MB");
        return Task.CompletedTask;
    }

    /// <summary>Work that models share is charged to the first one that needs it.</summary>
    private static IEnumerable<(string Name, double Seconds)> Parts(
        Experiment experiment,
        InformationSet everything,
        Instant origin
    )
    {
        var run = new OriginRun(experiment, 0, everything, new RecordBook(), origin, threads: 1);
        var questions = new Agenda(experiment, everything, new RecordBook()).ReadyQuestions(origin).ToList();
        yield return ("interpolated panel", Measure.SecondsOnce(() => _ = run.TaskFor(questions[0]).Sample.Panel));
        foreach (var question in questions)
            yield return (question.Model.Name, Measure.SecondsOnce(() => RequireForecasts([run.Answer(question)])));
    }

    private static void RequireForecasts(IReadOnlyList<LedgerEvent> records)
    {
        if (records.Count == 0)
            throw new InvalidOperationException("Nothing was owed.");

        foreach (var record in records.Cast<ForecastRecorded>())
        {
            if (record.Result.Failure is { } failure)
                throw new InvalidOperationException(failure);
        }
    }

    private static Experiment Exercise()
    {
        var settings = $"""
            name = "exercise"
            dataset = "simulated"
            target = "monthly0"
            design = "interpolated"
            window = 1974
            horizons = [0]
            origins = [{string.Join(", ", Days.Select(day => $"{day:R}"))}]


            """;
        return ExperimentFile.Parse(settings + string.Concat(Kinds.Select(ModelTable)), "exercise.toml");
    }

    private static string ModelTable(string kind)
    {
        var settings = kind == "di" ? "factor_lags = 4\n" : "";
        return $"[[model]]\nkind = \"{kind}\"\n{settings}";
    }

    /// <summary>
    /// Every series is a mix of persistent daily factors and its own noise. A monthly one is the mean of its days,
    /// known once the month is over.
    /// </summary>
    private static Release Vintage(LocalDate published)
    {
        LocalDate[] days = [.. new DateInterval(FirstDay, published)];
        var factorPaths = Enumerable
            .Range(0, Factors)
            .Select(factor => Autoregression(new Rng(1, factor), 0.99, days.Length));
        var factors = Matrix.FromColumns([.. factorPaths]);

        var series = new List<SeriesStatement>();
        for (var index = 0; index < MonthlySeries + DailySeries; index++)
        {
            var rng = new Rng(2, index);
            double[] loadings = [.. Enumerable.Range(0, Factors).Select(_ => rng.NextNormal() / Math.Sqrt(Factors))];
            var values = factors.Times(loadings);
            Vectors.Axpy(1, Autoregression(rng, 0.9, days.Length), values);

            if (index < MonthlySeries)
                series.Add(new($"monthly{index}", MonthlyMeans(days, values)));
            else
                series.Add(new($"daily{index}", OnBusinessDays(days, values)));
        }

        return new Release(
            "simulated",
            new Publication(Moment.EndOf(published), Basis.Simulated),
            Coverage.NamedSeries,
            [.. series],
            new SourceFile("simulated", default)
        );
    }

    /// <summary>An AR(1) path from zero, whose variance tends to one.</summary>
    private static double[] Autoregression(Rng rng, double root, int length)
    {
        var path = new double[length];
        var value = 0.0;
        for (var day = 0; day < length; day++)
        {
            value = root * value + Math.Sqrt(1 - root * root) * rng.NextNormal();
            path[day] = value;
        }

        return path;
    }

    private static Observations MonthlyMeans(LocalDate[] days, double[] values)
    {
        var months = days.Zip(values).GroupBy(day => day.First.ToYearMonth(), day => day.Second);
        var means = months.SkipLast(1).Select(month => month.Average());
        return Observations.Of(TimePeriod.Containing(FirstDay, Frequency.Monthly), [.. means]);
    }

    private static Observations OnBusinessDays(LocalDate[] days, double[] values)
    {
        var cells = days.Zip(values, (day, value) => BrazilianCalendar.IsBusinessDay(day) ? value : double.NaN);
        return Observations.Of(TimePeriod.Containing(FirstDay, Frequency.Daily), [.. cells]);
    }
}
