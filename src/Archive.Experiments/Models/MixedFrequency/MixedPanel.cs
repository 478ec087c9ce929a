using Archive.Core;
using Archive.Experiments.Samples;

namespace Archive.Experiments.Models.MixedFrequency;

/// <summary>The target, then the indicators, on one calendar. A quarter's value lies in its last month.</summary>
/// <param name="First">The calendar's first period, which gives its frequency.</param>
internal sealed record MixedPanel(TimePeriod First, IReadOnlyList<SeriesId> Series, IReadOnlyList<Observations> Values)
{
    /// <summary>The periods up to the newest value of any series.</summary>
    public int Length => Values.Max(values => values.LastWithValue is { } last ? RowOf(last) + 1 : 0);

    public IReadOnlyList<bool> IsQuarterly => [.. Values.Select(values => values.Frequency != First.Frequency)];

    /// <summary>Months and quarters mix. A target of longer periods has its indicators averaged to those.</summary>
    public static IReadOnlyList<RaggedSeries> Offered(Sample sample) => sample.History.Frequency <= Frequency.Quarterly
        ? Indicators.Of(sample, Frequency.Monthly, Frequency.Quarterly)
        : Indicators.Of(sample, sample.History.Frequency, sample.History.Frequency);

    /// <exception cref="RefusalException">The target, or every predictor, is of no use.</exception>
    public static MixedPanel Of(Sample sample)
    {
        var (offered, target) = (Offered(sample), sample.History.Between(sample.Periods[0], null));
        if (Indicators.Fault(target) is { } fault)
            throw new RefusalException("sample.too_short", $"{sample.Target.Series} cannot be modelled: {fault}.", "Use a longer window or a later origin.");
        var used = Indicators.Used(offered);
        Observations[] values = [target, .. used.Select(indicator => indicator.Values)];
        var first = values.Min(series => series.Rows().First(row => !double.IsNaN(row.Value)).Period.FirstDay);
        return new(TimePeriod.Containing(first, values.Min(series => series.Frequency)), [sample.Target.Series, .. used.Select(indicator => indicator.Series)], values);
    }

    /// <summary>The same series on the same calendar, as a later sample has them. One that it no longer offers has no values.</summary>
    public MixedPanel AsIn(Sample later) => this with
    {
        Values =
        [
            later.History,
            .. Series.Zip(Values).Skip(1).Select(own => later.Predictors.Contains(own.First) && later.Offered(own.First).Prepared is { } prepared
                ? Indicators.AtMost(own.Second.Frequency, prepared.Values) : Observations.Empty(own.Second.Frequency)),
        ],
    };

    public int RowOf(TimePeriod period) => TimePeriod.Containing(period.LastDay, First.Frequency).Since(First);

    public TimePeriod PeriodOf(int series, int row) => TimePeriod.Containing(First.Plus(row).FirstDay, Values[series].Frequency);

    /// <summary>Each series over that many periods, with NaN where it has no value.</summary>
    public double[][] Columns(int length) => [.. Values.Select(values =>
    {
        var column = new double[length];
        Array.Fill(column, double.NaN);
        var (row, step) = (values.First is { } first ? RowOf(first) : 0, First.Frequency.PerYear() / values.Frequency.PerYear());
        foreach (var cell in values.Cells)
        {
            if (row >= 0 && row < length && double.IsFinite(cell))
                column[row] = cell;
            row += step;
        }
        return column;
    })];
}
