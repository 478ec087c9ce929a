namespace Archive.Econometrics.DynamicFactors;

/// <summary>The mean and standard deviation by which a series is standardised.</summary>
internal readonly record struct Units(double Mean, double Scale);

/// <summary>
/// A standardised panel as equations in the unknowns: all that stays the same from one EM step to the next.
/// </summary>
internal sealed class FactorPanel
{
    public FactorPanel(FactorStructure structure, IReadOnlyList<Units> units, IReadOnlyList<double[]> series)
    {
        var lags = structure.Blocks.Max(block => block.Lags);
        var quarterly = structure.IsQuarterly.Count(isQuarterly => isQuarterly);
        Padding = quarterly > 0 ? QuarterlyEquations.Reach : 0;
        var periods = Math.Max(Padding + series[0].Length, lags + 1);
        Grid = new(periods, structure.Factors, Width: structure.Factors + quarterly);

        var factors = structure.FactorsBySeries();
        var slot = structure.Factors;
        int[] earliest = [.. Enumerable.Range(0, Grid.Periods).Select(period => Math.Max(0, period - lags))];
        Series = new SeriesEquations[series.Count];
        for (var i = 0; i < series.Count; i++)
        {
            var values = Standardise(series[i], units[i]);
            Observations += series[i].Count(value => !double.IsNaN(value));
            Series[i] = structure.IsQuarterly[i]
                ? new QuarterlyEquations(Grid, values, factors[i], structure.PersistentErrors, slot++)
                : new MonthlyEquations(Grid, values, factors[i], structure.PersistentErrors);
            Series[i].Link(earliest);
        }
        FirstColumns = [.. earliest.SelectMany(period => Enumerable.Repeat(Grid.At(period, 0), Grid.Width))];
    }

    public StateIndex Grid { get; }

    /// <summary>The empty periods put before the data, which the first quarter needs.</summary>
    public int Padding { get; }

    public SeriesEquations[] Series { get; }

    public int Observations { get; }

    /// <summary>For each unknown, the first that may share an equation with it.</summary>
    public int[] FirstColumns { get; }

    /// <summary>The series in standard units, on the padded calendar.</summary>
    private double[] Standardise(double[] series, Units units)
    {
        var values = new double[Grid.Periods];
        Array.Fill(values, double.NaN);
        for (var period = 0; period < series.Length; period++)
            values[Padding + period] = (series[period] - units.Mean) / units.Scale;

        return values;
    }
}
