using System.Diagnostics;
using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments;
using NodaTime;

namespace Archive.Benchmarks.Learning;

/// <summary>
/// Garnitskiy's (2020) exercise at its size and settings: 940 nowcasts by sixteen models from 1,974 business days of 174 series, which with
/// four factors and four lags make 712 columns. The paper's data are private, so 154 monthly and 20 daily series are simulated; the monthly ones
/// are interpolated anew at each origin. Two origins, early and late in a month, are timed and scaled up. Run it by itself for the peak memory.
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

        var parts = origins
            .SelectMany(origin => Parts(experiment, everything, origin))
            .GroupBy(part => part.Name, part => part.Seconds)
            .ToList();
        foreach (var part in parts)
            Measure.Report($"One origin, one thread: {part.Key}", part.Average(), "s");
        var oneThread = parts.Sum(part => part.Average());
        var withinOrigin = origins.Average(origin => Time(() => Work(origin, threads: 2)));
        var acrossOrigins =
            Time(() => Parallelism.For(origins.Length, 2, index => Work(origins[index], threads: 1))) / origins.Length;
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
        var questions = new Agenda(experiment, everything, new RecordBook()).Ready(origin).ToList();
        yield return ("interpolated panel", Time(() => _ = run.TaskFor(questions[0]).Sample.Panel));
        foreach (var question in questions)
            yield return (question.Model.Name, Time(() => RequireForecasts([run.Answer(question)])));
    }

    private static void RequireForecasts(IReadOnlyList<LedgerEvent> records)
    {
        if (
            records
                .Cast<ForecastRecorded>()
                .Select(record => record.Result.Failure)
                .DefaultIfEmpty("Nothing was owed.")
                .Max() is
            { } failure
        )
            throw new InvalidOperationException(failure);
    }

    private static double Time(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static Experiment Exercise() =>
        ExperimentFile.Parse(
            $"""
            name = "exercise"
            dataset = "simulated"
            target = "monthly0"
            design = "interpolated"
            window = 1974
            horizons = [0]
            origins = [{string.Join(", ", Days.Select(day => $"{day:R}"))}]

            {string.Concat(
                Kinds.Select(kind => $"[[model]]\nkind = \"{kind}\"\n{(kind == "di" ? "factor_lags = 4\n" : "")}")
            )}
            """,
            "exercise.toml"
        );

    /// <summary>
    /// Every series is a mix of persistent daily factors and its own noise. A monthly one is the mean of its days, known once the month is over.
    /// </summary>
    private static Release Vintage(LocalDate published)
    {
        var first = new LocalDate(2006, 12, 1);
        LocalDate[] days = [.. new DateInterval(first, published)];
        double[] Persistent(Rng rng, double root, double value = 0) =>
            [.. days.Select(_ => value = root * value + Math.Sqrt(1 - root * root) * rng.NextNormal())];
        var factors = Matrix.FromColumns([
            .. Enumerable.Range(0, Factors).Select(factor => Persistent(new Rng(1, factor), 0.99)),
        ]);
        var series = Enumerable
            .Range(0, MonthlySeries + DailySeries)
            .Select(index =>
            {
                var rng = new Rng(2, index);
                var values = factors.Times([
                    .. Enumerable.Range(0, Factors).Select(_ => rng.NextNormal() / Math.Sqrt(Factors)),
                ]);
                Vectors.Axpy(1, Persistent(rng, 0.9), values);
                return index < MonthlySeries
                    ? new SeriesStatement(
                        $"monthly{index}",
                        Observations.Of(
                            TimePeriod.Containing(first, Frequency.Monthly),
                            [
                                .. days.Zip(values)
                                    .GroupBy(day => day.First.ToYearMonth(), day => day.Second)
                                    .SkipLast(1)
                                    .Select(month => month.Average()),
                            ]
                        )
                    )
                    : new SeriesStatement(
                        $"daily{index}",
                        Observations.Of(
                            TimePeriod.Containing(first, Frequency.Daily),
                            [
                                .. days.Zip(values, (day, value) =>
                                    BrazilianCalendar.IsBusinessDay(day) ? value : double.NaN
                                ),
                            ]
                        )
                    );
            });
        return new Release(
            "simulated",
            new Publication(Moment.EndOf(published), Basis.Simulated),
            Coverage.NamedSeries,
            [.. series],
            new SourceFile("simulated", default)
        );
    }
}
