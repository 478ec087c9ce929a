using Archive.Core;
using Archive.Econometrics.Interpolation;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Preparation;

namespace Archive.Experiments.Samples;

/// <summary>
/// Garnitskiy's (2020) design: a row for each Brazilian business day up to the origin, with everything less frequent
/// interpolated by Kalman smoother so that its days average to each published value. The target's row is the mean of
/// its path over one period's length, which on a period's last day is that period's value.
/// </summary>
internal sealed class InterpolatedDays
{
    private const int DaysInWeek = 7;

    private static readonly PeriodGrid Grid = PeriodGrid.BusinessDays;

    // The rows, and before them the days that the first row's mean reaches back to.
    private readonly TimePeriod[] _days;
    private readonly int[] _dayNumbers;
    private readonly double[][] _covariates;

    /// <param name="today">The business day that holds the origin.</param>
    public InterpolatedDays(
        Observations history,
        SampleSpec spec,
        TimePeriod today,
        IEnumerable<PreparedSeries> covariates
    )
    {
        var frequency = history.Frequency;
        if (frequency.IsDated())
            throw new RefusalException(
                "design.unfit",
                $"The interpolated design needs a monthly or less frequent target, and this one is {frequency.Name()}.",
                "Use another design."
            );

        var oldest = OldestPeriod(history, spec.Start);
        var delay = TargetDelay(history, today);
        var available = Grid.Steps(LastDayOf(oldest), today) + 1 - delay;
        var rows = Math.Min(spec.Window ?? int.MaxValue, available);
        if (rows < 1)
            throw new RefusalException(
                "sample.too_short",
                "The target has no whole period before the origin to interpolate.",
                "Choose a later origin or an earlier 'start'."
            );

        // The days begin one whole period before the one that holds the target's first row.
        var firstTargetDay = Grid.Plus(today, 1 - rows - delay);
        var periodBeforeDays = TimePeriod.Containing(firstTargetDay.FirstDay, frequency).Plus(-2);
        _days = Grid.EndingAt(today, Grid.Steps(LastDayOf(periodBeforeDays), today));
        _dayNumbers = Array.ConvertAll(_days, day => day.Index);
        _covariates = StandardiseUsable(covariates);

        var path = Interpolate(history);
        var targetDays = Enumerable.Range(_days.Length - rows - delay, rows);
        double[] y = [.. targetDays.Select(day => TrailingMean(path, day, frequency))];
        var lastTargetDay = _days[^(delay + 1)];
        Window = new(Grid, _days[^rows..], y, period => Grid.Steps(lastTargetDay, LastDayOf(period)));
    }

    public TargetWindow Window { get; }

    public double[] Column(PreparedSeries series) =>
        series.Values.Frequency == Frequency.Daily
            ? RaggedEdge.Align(series.Values, Grid, Window.Y.Length)
            : Interpolate(series.Values)[^Window.Y.Length..];

    private static TimePeriod OldestPeriod(Observations history, TimePeriod? start)
    {
        var oldest = history.Rows().First(row => !double.IsNaN(row.Value)).Period;
        if (start is { } stated && stated.FirstDay > oldest.FirstDay)
            return TimePeriod.Containing(stated.FirstDay, history.Frequency);

        return oldest;
    }

    /// <summary>
    /// The days by which the target's rows lag the predictors'. Once the first unpublished period has ended they must,
    /// so that its last day is still one step ahead.
    /// </summary>
    private static int TargetDelay(Observations history, TimePeriod today)
    {
        var awaited = LastDayOf(history.LastWithValue!.Value.Plus(1));
        return today < awaited ? 0 : Grid.Steps(awaited, today) + 1;
    }

    private static TimePeriod LastDayOf(TimePeriod period) => Grid.Holding(period.LastDay);

    private static int NumberOf(NodaTime.LocalDate day) => TimePeriod.Containing(day, Frequency.Daily).Index;

    /// <summary>Leaves out the covariates that a panel would.</summary>
    private double[][] StandardiseUsable(IEnumerable<PreparedSeries> covariates)
    {
        var offered = covariates.Select(series =>
            (new Predictor(series.Series, null, ""), CarriedForward(series.Values))
        );
        var usable = new Panel(_days.Length, offered).Values;
        return [.. Enumerable.Range(0, usable.Columns).Select(column => usable.Column(column).ToArray())];
    }

    private double TrailingMean(double[] path, int day, Frequency frequency)
    {
        var length = BusinessDaysIn(TimePeriod.Containing(_days[day].FirstDay, frequency));
        var start = Math.Max(0, day + 1 - length);
        return Vectors.Mean(path.AsSpan(start..(day + 1)));
    }

    private int BusinessDaysIn(TimePeriod period)
    {
        var end = DaysUpTo(NumberOf(period.LastDay));
        if (end < _days.Length)
            return end - DaysUpTo(NumberOf(period.FirstDay) - 1);

        // The period may go on past the last of the days, so only the calendar knows.
        return Grid.Steps(LastDayOf(period.Plus(-1)), LastDayOf(period));
    }

    /// <summary>
    /// NaN before the first published period. A value published for a period that is still running stands for its days
    /// so far.
    /// </summary>
    private double[] Interpolate(Observations series)
    {
        // The days are cut into stretches: one for each period, and one with no value for each gap.
        var lengths = new List<int>();
        var values = new List<double>();
        var covered = 0;
        var firstPublished = -1;

        var isWeekly = series.Frequency == Frequency.Weekly;
        foreach (var (period, value) in series.Between(_days[0], _days[^1]).Rows())
        {
            var firstDay = isWeekly ? period.Index - DaysInWeek + 1 : NumberOf(period.FirstDay);
            AddStretch(DaysUpTo(firstDay - 1), double.NaN);
            AddStretch(DaysUpTo(NumberOf(period.LastDay)), value);
        }

        AddStretch(_days.Length, double.NaN);

        var path = DailyInterpolation.Fit([.. lengths], [.. values], _covariates).Days;
        path.AsSpan(0, firstPublished).Fill(double.NaN);
        return path;

        void AddStretch(int end, double value)
        {
            if (end <= covered)
                return;

            if (firstPublished < 0 && !double.IsNaN(value))
                firstPublished = covered;

            lengths.Add(end - covered);
            values.Add(value);
            covered = end;
        }
    }

    /// <summary>How many of the days are no later than that day number.</summary>
    private int DaysUpTo(int dayNumber)
    {
        var found = Array.BinarySearch(_dayNumbers, dayNumber);
        return found >= 0 ? found + 1 : ~found;
    }

    /// <summary>On each day, the value of the latest period that has begun.</summary>
    private double[] CarriedForward(Observations series)
    {
        var column = new double[_days.Length];
        var day = 0;
        var latest = double.NaN;
        foreach (var (period, value) in series.Rows().Where(row => !double.IsNaN(row.Value)))
        {
            var begins = DaysUpTo(NumberOf(period.FirstDay) - 1);
            for (; day < begins; day++)
                column[day] = latest;

            latest = value;
        }

        column.AsSpan(day).Fill(latest);
        return column;
    }
}
