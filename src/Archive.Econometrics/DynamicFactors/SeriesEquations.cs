namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// A cell as a form in the unknowns. The form's constant is the given weights on the series' own values, and
/// independent noise comes on top.
/// </summary>
internal sealed record CellForm(LinearForm Form, IReadOnlyList<(int Period, double Weight)> Direct, double Noise);

/// <summary>What one standardised series says of the unknowns.</summary>
internal abstract class SeriesEquations(StateIndex grid, double[] values, int[] factors)
{
    /// <summary>NaN where missing.</summary>
    public double[] Values { get; } = values;

    /// <summary>The variance of the series' error for each unit of a white monthly error's.</summary>
    public abstract double ErrorScale { get; }

    protected StateIndex Grid { get; } = grid;

    protected int[] Factors { get; } = factors;

    public bool Has(int period) => period < Values.Length && !double.IsNaN(Values[period]);

    /// <summary>Lowers each period's entry to the earliest period that shares an equation with it.</summary>
    public abstract void Link(int[] earliest);

    public abstract void AddTo(NormalEquations equations, SeriesLaw law);

    public abstract IReadOnlyList<ErrorMoments> Moments(Expectations expected);

    /// <summary>A missing cell.</summary>
    public abstract CellForm Cell(int period, SeriesLaw law);

    /// <summary>
    /// How much each value moves the estimate of a form, given the unknowns' covariance with that form.
    /// </summary>
    public abstract double[] Weights(double[] covariance, SeriesLaw law);

    /// <summary>Adds a multiple of the part that the factors explain in one month.</summary>
    protected void AddCommon(LinearForm form, int period, double weight, SeriesLaw law)
    {
        for (var k = 0; k < Factors.Length; k++)
            form.Add(Grid.At(period, Factors[k]), weight * law.Loadings[k]);
    }
}
