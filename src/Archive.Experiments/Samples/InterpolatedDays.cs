using Archive.Core;
using Archive.Econometrics.Interpolation;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Preparation;

namespace Archive.Experiments.Samples;

/// <summary>
/// Garnitskiy's (2020) design: a row for each Brazilian business day up to the origin, with everything less frequent interpolated by Kalman smoother so that
/// its days average to each published value. The target's row is the mean of its path over one
/// period's length, which on a period's last day is that period's value.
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
        if (history.Frequency.IsDated())
            throw new RefusalException(
                "design.unfit",
                $"The interpolated design needs a monthly or less frequent target, and this one is {history.Frequency.Name()}.",
                "Use another design."
            );
        var oldest = history.Rows().First(row => !double.IsNaN(row.Value)).Period;
        if (spec.Start is { } start && start.FirstDay > oldest.FirstDay)
            oldest = TimePeriod.Containing(start.FirstDay, history.Frequency);

        // Once the first unpublished period has ended, the target's rows lag the predictors' so that its last day is still one step ahead.
        var awaited = LastDayOf(history.LastWithValue!.Value.Plus(1));
        var delay = today < awaited ? 0 : Grid.Steps(awaited, today) + 1;
        var rows = Math.Min(spec.Window ?? int.MaxValue, Grid.Steps(LastDayOf(oldest), today) + 1 - delay);
        if (rows < 1)
            throw new RefusalException(
                "sample.too_short",
                "The target has no whole period before the origin to interpolate.",
                "Choose a later origin or an earlier 'start'."
            );
        var opening = TimePeriod.Containing(Grid.Plus(today, 1 - rows - delay).FirstDay, history.Frequency).Plus(-2);
        _days = Grid.EndingAt(today, Grid.Steps(LastDayOf(opening), today));
        _dayNumbers = Array.ConvertAll(_days, day => day.Index);

        var usable = new Panel(
            _days.Length,
            covariates.Select(series => (new Predictor(series.Series, null, ""), CarriedForward(series.Values)))
        ).Values;
        _covariates = [.. Enumerable.Range(0, usable.Columns).Select(column => usable.Column(column).ToArray())];
        var path = Interpolate(history);
        double[] y =
        [
            .. Enumerable
                .Range(_days.Length - rows - delay, rows)
                .Select(day => TrailingMean(path, day, history.Frequency)),
        ];
        Window = new(Grid, _days[^rows..], y, period => Grid.Steps(_days[^(delay + 1)], LastDayOf(period)));
    }

    public TargetWindow Window { get; }

    public double[] Column(PreparedSeries series) =>
        series.Values.Frequency == Frequency.Daily
            ? RaggedEdge.Align(series.Values, Grid, Window.Y.Length)
            : Interpolate(series.Values)[^Window.Y.Length..];

    private static TimePeriod LastDayOf(TimePeriod period) => Grid.Holding(period.LastDay);

    private static int NumberOf(NodaTime.LocalDate day) => TimePeriod.Containing(day, Frequency.Daily).Index;

    private double TrailingMean(double[] path, int day, Frequency frequency)
    {
        var period = TimePeriod.Containing(_days[day].FirstDay, frequency);
        var length =
            DaysUpTo(NumberOf(period.LastDay)) is var end && end < _days.Length
                ? end - DaysUpTo(NumberOf(period.FirstDay) - 1)
                : Grid.Steps(LastDayOf(period.Plus(-1)), LastDayOf(period));
        return Vectors.Mean(path.AsSpan(Math.Max(0, day + 1 - length)..(day + 1)));
    }

    /// <summary>NaN before the first published period. A value published for a period that is still running stands for its days so far.</summary>
    private double[] Interpolate(Observations series)
    {
        var lengths = new List<int>();
        var values = new List<double>();
        var covered = 0;
        var firstPublished = -1;
        void Cover(int upTo, double value)
        {
            if (upTo <= covered)
                return;
            if (firstPublished < 0 && !double.IsNaN(value))
                firstPublished = covered;
            lengths.Add(upTo - covered);
            values.Add(value);
            covered = upTo;
        }

        foreach (var (period, value) in series.Between(_days[0], _days[^1]).Rows())
        {
            var from = series.Frequency == Frequency.Weekly ? period.Index - DaysInWeek + 1 : NumberOf(period.FirstDay);
            Cover(DaysUpTo(from - 1), double.NaN);
            Cover(DaysUpTo(NumberOf(period.LastDay)), value);
        }
        Cover(_days.Length, double.NaN);
        var path = DailyInterpolation.Fit([.. lengths], [.. values], _covariates).Days;
        path.AsSpan(0, firstPublished).Fill(double.NaN);
        return path;
    }

    /// <summary>How many of the days are no later than that day number.</summary>
    private int DaysUpTo(int dayNumber) =>
        Array.BinarySearch(_dayNumbers, dayNumber) is var at && at >= 0 ? at + 1 : ~at;

    /// <summary>On each day, the value of the latest period that has begun.</summary>
    private double[] CarriedForward(Observations series)
    {
        var column = new double[_days.Length];
        var day = 0;
        var latest = double.NaN;
        foreach (var (period, value) in series.Rows().Where(row => !double.IsNaN(row.Value)))
        {
            for (var begins = DaysUpTo(NumberOf(period.FirstDay) - 1); day < begins; day++)
                column[day] = latest;
            latest = value;
        }
        column.AsSpan(day).Fill(latest);
        return column;
    }
}
