using Archive.Core;
using Archive.Experiments.Samples;

namespace Archive.Experiments.Analyses.Factors;

/// <summary>Monthly and quarterly series on one calendar. A quarter's value lies in its last month.</summary>
/// <param name="First">The calendar's first period, which gives its frequency.</param>
internal sealed record MixedPanel(TimePeriod First, IReadOnlyList<SeriesId> Series, IReadOnlyList<Observations> Values)
{
    private const int MinValues = 8;

    /// <summary>The periods up to the newest value of any series.</summary>
    public int Length => Values.Max(values => values.LastWithValue is { } last ? RowOf(last) + 1 : 0);

    public IReadOnlyList<bool> IsQuarterly => [.. Values.Select(values => values.Frequency != First.Frequency)];

    /// <summary>The calendar starts with the earliest value.</summary>
    public static MixedPanel Of(IReadOnlyList<SeriesId> series, IReadOnlyList<Observations> values)
    {
        var firstDay = values.Min(one => one.Rows().First(row => !double.IsNaN(row.Value)).Period.FirstDay);
        var highestFrequency = values.Min(one => one.Frequency);
        return new(TimePeriod.Containing(firstDay, highestFrequency), series, values);
    }

    /// <summary>Why a series is of no use; null when it is.</summary>
    public static string? Fault(Observations values, Frequency coarsest)
    {
        if (values.Frequency > coarsest)
            return $"it is only {values.Frequency.Name()}";

        double[] present = [.. values.Cells.ToArray().Where(double.IsFinite)];
        if (present.Length < MinValues)
            return $"it has {Counts.Of(present.Length, "value")} in the sample, fewer than {MinValues}";

        return Panel.Fault(present);
    }

    public int RowOf(TimePeriod period) => TimePeriod.Containing(period.LastDay, First.Frequency).Since(First);

    public TimePeriod PeriodOf(int series, int row) =>
        TimePeriod.Containing(First.Plus(row).FirstDay, Values[series].Frequency);

    /// <summary>Each series over that many periods, with NaN where it has no value.</summary>
    public double[][] Columns(int length) => [.. Values.Select(values => Column(values, length))];

    private double[] Column(Observations values, int length)
    {
        var column = new double[length];
        Array.Fill(column, double.NaN);

        var row = values.First is { } first ? RowOf(first) : 0;
        var step = First.Frequency.PerYear() / values.Frequency.PerYear();
        foreach (var cell in values.Cells)
        {
            if (row >= 0 && row < length && double.IsFinite(cell))
                column[row] = cell;

            row += step;
        }

        return column;
    }
}
