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
    private static readonly Setting<Calendar> BusinessDays = Setting.Choice(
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

    protected override IEnumerable<Setting> OwnSettings => [BusinessDays, Iterations];

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var target = task.Series[0];
        var series = AlignedSeries.ReadWithinSpan(task, target);
        if (series.Frequency == Frequency.Daily)
            throw new RefusalException("analysis.frequency", $"{target} is daily already.", Takes);

        Observations[] covariates =
        [
            .. task.Series.Skip(1).Select(covariate => AlignedSeries.ReadWithinSpan(task, covariate)),
        ];
        var blocks = DayBlocks(series, covariates, task.Get(BusinessDays));
        TimePeriod[] days = [.. blocks.SelectMany(block => block.Days)];
        var fit = DailyInterpolation.Fit(
            [.. blocks.Select(block => block.Days.Length)],
            [.. blocks.Select(block => block.Value)],
            [.. covariates.Select(covariate => CarriedForward(covariate, days))],
            task.Get(Iterations)
        );

        double[] published = [.. blocks.SelectMany(block => Enumerable.Repeat(block.Value, block.Days.Length))];
        var rows = PathTables.Rows(target, days, fit.Days, published);
        var path = PathTables.Table("days", $"{target} by business day", ["value", "published"], rows);
        return [path, CoefficientsTable(task, fit)];
    }

    private static Table CoefficientsTable(AnalysisTask task, Interpolated fit)
    {
        var covariateRows = fit.Coefficients.Select((value, index) => new object?[] { task.Series[index + 1], value });
        object?[][] rows =
        [
            ["persistence", fit.Persistence],
            ["error persistence", fit.ErrorPersistence],
            .. covariateRows,
            ["shock variance", fit.ShockVariance],
        ];
        return new("coefficients", ["term", "value"], rows) { Title = "The daily model" };
    }

    /// <summary>
    /// The periods that the covariates cover from their first day, the days between them, and any further days that the
    /// covariates reach.
    /// </summary>
    private static List<DayBlock> DayBlocks(Observations series, Observations[] covariates, Calendar calendar)
    {
        var coveredFrom = covariates.Select(FirstDayWithValue).DefaultIfEmpty().Max();
        var blocks = new List<DayBlock>();
        LocalDate? nextDay = null;
        foreach (var (period, value) in series.Rows().Where(row => !double.IsNaN(row.Value)))
        {
            // A week is dated by its last day, and starts no earlier than the day after the week before.
            var firstDay =
                series.Frequency == Frequency.Weekly
                    ? LocalDate.Max(period.LastDay.PlusDays(-6), nextDay ?? default)
                    : period.FirstDay;
            var days = OpenDays(calendar, firstDay, period.LastDay);
            if (days.Length == 0 || days[0].FirstDay < coveredFrom)
                continue;

            var gap = OpenDays(calendar, nextDay ?? firstDay, firstDay.PlusDays(-1));
            blocks.Add(new(gap, double.NaN));
            blocks.Add(new(days, value));
            nextDay = period.LastDay.PlusDays(1);
        }

        if (nextDay is not null)
        {
            var lastDay = covariates
                .Select(covariate => covariate.LastWithValue!.Value.FirstDay)
                .DefaultIfEmpty()
                .Max();
            blocks.Add(new(OpenDays(calendar, nextDay.Value, lastDay), double.NaN));
        }

        return blocks.FindAll(block => block.Days.Length > 0);
    }

    private static LocalDate FirstDayWithValue(Observations series) =>
        series.Rows().First(row => !double.IsNaN(row.Value)).Period.FirstDay;

    private static TimePeriod[] OpenDays(Calendar calendar, LocalDate first, LocalDate last)
    {
        if (first > last)
            return [];

        var open = new DateInterval(first, last).Where(day => IsOpen(calendar, day));
        return [.. open.Select(day => TimePeriod.Containing(day, Frequency.Daily))];
    }

    private static bool IsOpen(Calendar calendar, LocalDate day) =>
        calendar == Calendar.Brazil ? BrazilianCalendar.IsBusinessDay(day) : day.DayOfWeek < IsoDayOfWeek.Saturday;

    /// <summary>The covariate's latest value on or before each day.</summary>
    private static double[] CarriedForward(Observations covariate, TimePeriod[] days)
    {
        var rows = covariate.Rows().Where(row => !double.IsNaN(row.Value)).ToArray();
        var starts = Array.ConvertAll(rows, row => row.Period.FirstDay);
        return Array.ConvertAll(days, day =>
        {
            var found = Array.BinarySearch(starts, day.FirstDay);
            var latest = found >= 0 ? found : ~found - 1;
            return rows[latest].Value;
        });
    }

    /// <summary>Consecutive business days with their published average, which is NaN where there is none.</summary>
    private sealed record DayBlock(TimePeriod[] Days, double Value);
}
