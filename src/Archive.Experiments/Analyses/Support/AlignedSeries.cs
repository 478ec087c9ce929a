using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Forecasting;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Analyses.Support;

/// <summary>
/// Series side by side over the periods that they all cover, without a gap. A series more frequent than another is
/// averaged to match it.
/// </summary>
/// <param name="Values">Periods by series.</param>
internal sealed record AlignedSeries(IReadOnlyList<SeriesId> Series, TimePeriod[] Periods, Matrix Values)
{
    /// <summary>Beyond this, products of sums of squares overflow.</summary>
    private const double MaxMagnitude = 1e60;

    public Frequency Frequency => Periods[0].Frequency;

    /// <summary>Periods in a year, for a method that needs whole seasons.</summary>
    public int PerYear
    {
        get
        {
            RequireWholeSeasons();
            return Frequency.PerYear();
        }
    }

    public static AlignedSeries Read(AnalysisTask task, params IReadOnlyList<SeriesId> series) =>
        Of([.. series.Select(one => (one, ReadWithinSpan(task, one)))]);

    /// <summary>The prepared series within the analysis's span, which must hold a value.</summary>
    public static Observations ReadWithinSpan(AnalysisTask task, SeriesId series)
    {
        var values = task.Read(series).Between(task.Get(SeriesAnalysis.From), task.Get(SeriesAnalysis.To));
        if (values.LastWithValue is null)
        {
            throw new RefusalException(
                EstimationException.TooFewRows,
                $"{series} has no values in that span and vintage.",
                "Check 'from', 'to' and the transform; 'archive series' shows the periods held."
            );
        }

        return values;
    }

    public static AlignedSeries Of(IReadOnlyList<(SeriesId Series, Observations Values)> read)
    {
        SeriesId[] series = [.. read.Select(one => one.Series)];
        var frequency = read.Max(one => one.Values.Frequency);
        var values = ConvertAll([.. read.Select(one => one.Values)], frequency);

        var periods = CommonPeriods(values);
        if (periods.Length == 0)
        {
            throw new RefusalException(
                EstimationException.TooFewRows,
                $"{EstimationFailures.ListNames(series)} have no {frequency.Name()} period in common.",
                "Choose series that overlap."
            );
        }

        // Days and weeks skip closures, so only there is a missing period no gap.
        if (!frequency.IsDated())
            RequireNoGap(series, values, periods);

        var matrix = Matrix.Create(periods.Length, series.Length, (row, column) => values[column][periods[row]]);
        var aligned = new AlignedSeries(series, periods, matrix);
        aligned.RequireComputable();
        return aligned;
    }

    public double[] Column(int column) => Values.Column(column).ToArray();

    /// <summary>The row of the period that holds another's first day; it may lie outside the sample.</summary>
    public int RowOf(TimePeriod period) =>
        Frequency.IsDated()
            ? Periods.Count(own => own.FirstDay < period.FirstDay)
            : TimePeriod.Containing(period.FirstDay, Frequency).Since(Periods[0]);

    /// <summary>A hundred times the natural logarithms, so that changes are percentages.</summary>
    /// <param name="mend">What to tell the user to do if a value is not positive.</param>
    public AlignedSeries Logs(string mend)
    {
        var cell = Array.FindIndex(Values.Data, value => value <= 0);
        if (cell >= 0)
        {
            throw new RefusalException(
                "analysis.not_positive",
                $"{SeriesAt(cell)} has no logarithm: it is {Table.Text(Values.Data[cell])} in {PeriodAt(cell)}.",
                mend
            );
        }

        return this with
        {
            Values = new(Values.Rows, Values.Columns, PercentLogs.Logs(Values.Data)),
        };
    }

    /// <summary>Runs an estimator on these columns, so that its failure names the series at fault.</summary>
    public T Estimate<T>(Func<T> estimate) => EstimationFailures.WithSeriesNames(Series, estimate);

    /// <exception cref="RefusalException">A series is constant, or a combination of those before it.</exception>
    public AlignedSeries RequireIndependent() =>
        Estimate(() =>
        {
            DesignMatrix.RequireIndependent(Values);
            return this;
        });

    /// <exception cref="RefusalException">The series are daily or weekly.</exception>
    public void RequireWholeSeasons()
    {
        if (Frequency.IsDated())
        {
            throw new RefusalException(
                "analysis.frequency",
                $"{EstimationFailures.ListNames(Series)}: this analysis does not take {Frequency.Name()} series.",
                "Convert first, with --frequency monthly or a 'frequency' step."
            );
        }
    }

    /// <summary>Weeks end on the same day as those of the first weekly series.</summary>
    private static Observations[] ConvertAll(Observations[] series, Frequency frequency)
    {
        var lastPeriods = series.Select(one => one.LastWithValue);
        var week = lastPeriods.FirstOrDefault(last => last?.Frequency == Frequency.Weekly);
        var weekEnd = week?.FirstDay.DayOfWeek;
        return [.. series.Select(one => FrequencyConversion.Convert(one, frequency, weekEnd: weekEnd))];
    }

    private static TimePeriod[] CommonPeriods(Observations[] series)
    {
        var candidates = series[0].Rows().Select(row => row.Period);
        return [.. candidates.Where(period => Array.TrueForAll(series, one => double.IsFinite(one[period])))];
    }

    private static void RequireNoGap(SeriesId[] series, Observations[] values, TimePeriod[] periods)
    {
        for (var row = 1; row < periods.Length; row++)
        {
            var expected = periods[row - 1].Plus(1);
            if (periods[row] == expected)
                continue;

            var culprit = Array.FindIndex(values, one => !double.IsFinite(one[expected]));
            throw new RefusalException(
                "analysis.gap",
                $"{series[culprit]} has no value for {expected}.",
                "Set 'from' or 'to' to a span without gaps, or bridge short ones with --fill or a 'fill' step."
            );
        }
    }

    private void RequireComputable()
    {
        var cell = Array.FindIndex(Values.Data, value => Math.Abs(value) > MaxMagnitude);
        if (cell >= 0)
        {
            throw new RefusalException(
                "analysis.too_large",
                $"{SeriesAt(cell)} is too large to compute with in {PeriodAt(cell)}.",
                "Rescale it, or take its logarithm."
            );
        }
    }

    // The matrix stores its cells column by column.
    private SeriesId SeriesAt(int cell) => Series[cell / Values.Rows];

    private TimePeriod PeriodAt(int cell) => Periods[cell % Values.Rows];
}
