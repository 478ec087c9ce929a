using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Forecasting;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Analyses.Support;

/// <summary>Series side by side over the periods that they all cover, without a gap. A series more frequent than another is averaged to match it.</summary>
/// <param name="Values">Periods by series.</param>
internal sealed record Aligned(IReadOnlyList<SeriesId> Series, TimePeriod[] Periods, Matrix Values)
{
    /// <summary>Beyond this, products of sums of squares overflow.</summary>
    private const double Largest = 1e60;

    public Frequency Frequency => Periods[0].Frequency;

    /// <summary>Periods in a year, for a method that needs whole seasons.</summary>
    public int PerYear =>
        !Frequency.IsDated()
            ? Frequency.PerYear()
            : throw new RefusalException(
                "analysis.frequency",
                $"{Failures.List(Series)}: this analysis does not take {Frequency.Name()} series.",
                "Convert first, with --frequency monthly or a 'frequency' step."
            );

    public string Span => $"{Periods[0]} to {Periods[^1]}";

    public static Aligned Read(AnalysisTask task, params IReadOnlyList<SeriesId> series) =>
        Of([.. series.Select(one => (one, Within(task, one)))]);

    /// <summary>The prepared series within the analysis's span, which must hold a value.</summary>
    public static Observations Within(AnalysisTask task, SeriesId series) =>
        task.Read(series).Between(task.Get(SeriesAnalysis.From), task.Get(SeriesAnalysis.To))
            is { LastWithValue: not null } values
            ? values
            : throw new RefusalException(
                EstimationException.TooFewRows,
                $"{series} has no values in that span and vintage.",
                "Check 'from', 'to' and the transform; 'archive series' shows the periods held."
            );

    public static Aligned Of(IReadOnlyList<(SeriesId Series, Observations Values)> read)
    {
        SeriesId[] series = [.. read.Select(one => one.Series)];
        var frequency = read.Max(one => one.Values.Frequency);
        var weekEnd = read.Select(one => one.Values.LastWithValue)
            .FirstOrDefault(last => last?.Frequency == Frequency.Weekly)
            ?.FirstDay.DayOfWeek;
        Observations[] values =
        [
            .. read.Select(one => FrequencyConversion.Convert(one.Values, frequency, weekEnd: weekEnd)),
        ];
        TimePeriod[] periods =
        [
            .. values[0]
                .Rows()
                .Select(row => row.Period)
                .Where(period => Array.TrueForAll(values, one => double.IsFinite(one[period]))),
        ];
        if (periods.Length == 0)
            throw new RefusalException(
                EstimationException.TooFewRows,
                $"{Failures.List(series)} have no {frequency.Name()} period in common.",
                "Choose series that overlap."
            );

        // Days and weeks skip closures, so only there is a missing period no gap.
        for (var row = 1; row < periods.Length && !frequency.IsDated(); row++)
        {
            if (periods[row - 1].Plus(1) is var missing && missing != periods[row])
            {
                throw new RefusalException(
                    "analysis.gap",
                    $"{series[Array.FindIndex(values, one => !double.IsFinite(one[missing]))]} has no value for {missing}.",
                    "Set 'from' or 'to' to a span without gaps, or bridge short ones with --fill or a 'fill' step."
                );
            }
        }
        var table = Matrix.Create(periods.Length, series.Length, (row, column) => values[column][periods[row]]);
        return Array.FindIndex(table.Data, value => Math.Abs(value) > Largest) is not (>= 0 and var at)
            ? new(series, periods, table)
            : throw new RefusalException(
                "analysis.too_large",
                $"{series[at / table.Rows]} is too large to compute with in {periods[at % table.Rows]}.",
                "Rescale it, or take its logarithm."
            );
    }

    public double[] Column(int column) => Values.Column(column).ToArray();

    /// <summary>The row of the period that holds another's first day; it may lie outside the sample.</summary>
    public int RowOf(TimePeriod period) =>
        Frequency.IsDated()
            ? Periods.Count(own => own.FirstDay < period.FirstDay)
            : TimePeriod.Containing(period.FirstDay, Frequency).Since(Periods[0]);

    /// <summary>A hundred times the natural logarithms, so that changes are percentages.</summary>
    public Aligned Logs(string mend)
    {
        if (Array.FindIndex(Values.Data, value => value <= 0) is >= 0 and var at)
            throw new RefusalException(
                "analysis.not_positive",
                $"{Series[at / Values.Rows]} has no logarithm: it is {Table.Text(Values.Data[at])} in {Periods[at % Values.Rows]}.",
                mend
            );
        return this with { Values = new(Values.Rows, Values.Columns, Percent.Logs(Values.Data)) };
    }

    /// <summary>Runs an estimator on these columns, so that its failure names the series at fault.</summary>
    public T Estimate<T>(Func<T> estimate) => Failures.Naming(Series, estimate);

    /// <exception cref="RefusalException">A series is constant, or a combination of those before it.</exception>
    public Aligned Independent() =>
        Estimate(() =>
        {
            DesignMatrix.RequireIndependent(Values);
            return this;
        });
}
