using Archive.Core;
using Archive.Econometrics.Interpolation;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;
using NodaTime;

namespace Archive.Experiments.Analyses.Filling;

/// <summary>Garnitskiy's (2020) interpolation to business days.</summary>
internal sealed class InterpolateAnalysis : SeriesAnalysis
{
    private static readonly Setting<Calendar> Days = Setting.Choice(
        "calendar",
        new(("brazil", Calendar.Brazil), ("weekdays", Calendar.Weekdays)),
        Calendar.Brazil,
        "Brazilian business days, or every Monday to Friday."
    );
    private static readonly Setting<int> Iterations = Setting.Integer("iterations", 5, 0, 1000, "The most EM steps.");

    private enum Calendar
    {
        Brazil,
        Weekdays,
    }

    public override string Kind => "interpolate";

    public override string Summary =>
        "A business-day path that averages to each published value, by Kalman smoother, following daily covariates.";

    public override string Takes => "Name the weekly or less frequent series, then any daily covariates.";

    public override string Example => "ipca usd_brl --from 2015";

    protected override IEnumerable<Setting> Own => [Days, Iterations];

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var series = Aligned.Within(task, task.Series[0]);
        if (series.Frequency == Frequency.Daily)
            throw new RefusalException("analysis.frequency", $"{task.Series[0]} is daily already.", Takes);
        Observations[] covariates = [.. task.Series.Skip(1).Select(covariate => Aligned.Within(task, covariate))];
        var periods = Periods(series, covariates, task.Get(Days));
        TimePeriod[] days = [.. periods.SelectMany(period => period.Days)];
        var fit = DailyInterpolation.Fit(
            [.. periods.Select(period => period.Days.Length)],
            [.. periods.Select(period => period.Value)],
            [.. covariates.Select(covariate => CarriedForward(covariate, days))],
            task.Get(Iterations)
        );

        yield return Paths.Table(
            "days",
            $"{task.Series[0]} by business day",
            ["value", "published"],
            Paths.Rows(
                task.Series[0],
                days,
                fit.Days,
                [.. periods.SelectMany(period => period.Days.Select(_ => period.Value))]
            )
        );
        yield return new(
            "coefficients",
            ["term", "value"],
            [
                ["persistence", fit.Persistence],
                ["error persistence", fit.ErrorPersistence],
                .. fit.Coefficients.Select((value, at) => new object?[] { task.Series[at + 1], value }),
                ["shock variance", fit.ShockVariance],
            ]
        )
        {
            Title = "The daily model",
        };
    }

    /// <summary>The periods that the covariates cover from their first day, and after them any further days that the covariates reach.</summary>
    private static List<(TimePeriod[] Days, double Value)> Periods(
        Observations series,
        Observations[] covariates,
        Calendar calendar
    )
    {
        TimePeriod[] Open(LocalDate first, LocalDate last) =>
            first > last
                ? []
                :
                [
                    .. new DateInterval(first, last)
                        .Where(day =>
                            calendar == Calendar.Brazil
                                ? BrazilianCalendar.IsBusinessDay(day)
                                : day.DayOfWeek < IsoDayOfWeek.Saturday
                        )
                        .Select(day => TimePeriod.Containing(day, Frequency.Daily)),
                ];
        var covered = covariates
            .Select(covariate => covariate.Rows().First(row => !double.IsNaN(row.Value)).Period.FirstDay)
            .DefaultIfEmpty()
            .Max();
        var periods = new List<(TimePeriod[], double)>();
        var next = (LocalDate?)null;
        foreach (var (period, value) in series.Rows().Where(row => !double.IsNaN(row.Value)))
        {
            var first =
                series.Frequency == Frequency.Weekly
                    ? LocalDate.Max(period.LastDay.PlusDays(-6), next ?? default)
                    : period.FirstDay;
            if (Open(first, period.LastDay) is not [var opening, ..] days || opening.FirstDay < covered)
                continue;
            periods.Add((Open(next ?? first, first.PlusDays(-1)), double.NaN));
            periods.Add((days, value));
            next = period.LastDay.PlusDays(1);
        }
        if (next is { } after)
            periods.Add(
                (
                    Open(
                        after,
                        covariates.Select(covariate => covariate.LastWithValue!.Value.FirstDay).DefaultIfEmpty().Max()
                    ),
                    double.NaN
                )
            );
        return periods.FindAll(period => period.Item1.Length > 0);
    }

    private static double[] CarriedForward(Observations covariate, TimePeriod[] days)
    {
        (TimePeriod Period, double Value)[] rows = [.. covariate.Rows().Where(row => !double.IsNaN(row.Value))];
        var starts = Array.ConvertAll(rows, row => row.Period.FirstDay);
        return Array.ConvertAll(days, day =>
            rows[Array.BinarySearch(starts, day.FirstDay) is var at && at >= 0 ? at : ~at - 1].Value
        );
    }
}
