using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Regimes;

/// <summary>
/// One way to cut the sample, with each side's inverse of X'X. The low regime holds the rows whose variable is at most
/// the threshold.
/// </summary>
internal sealed record ThresholdCut(
    double Threshold,
    int RowsLow,
    double ResidualSumOfSquares,
    Matrix LowInverse,
    Matrix HighInverse
);

/// <summary>The rows in the order of one threshold variable, and every admissible cut of them.</summary>
internal sealed record ThresholdOrder(int[] Rows, IReadOnlyList<ThresholdCut> Cuts);

/// <summary>
/// A regression with its own coefficients on each side of a threshold, by Hansen's (1997) sequential least squares.
/// </summary>
internal sealed class ThresholdRegression
{
    private ThresholdRegression(Matrix design, double[] target, IReadOnlyList<double[]> variables, double trim)
    {
        // Sums of squares and Wald statistics are the same for any basis of the regressors, and for the target less its
        // linear fit.
        var qr = DesignMatrix.FullRank(design);
        Basis = qr.Q();
        LinearResiduals = qr.Residuals(target);

        var minRows = Math.Max((int)Math.Ceiling(trim * design.Rows - 1e-9), design.Columns + 2);
        EstimationException.RequireRows(design.Rows, 2 * minRows, "A threshold regression");
        Orderings = [.. variables.Select(variable => Order(variable, minRows))];

        (Variable, Best) = FindBestCut(Orderings);

        Ols FitRows(int[] rows) => Ols.Fit(design.SelectRows(rows), Array.ConvertAll(rows, row => target[row]));
        var ordered = Orderings[Variable].Rows;
        Low = FitRows(ordered[..Best.RowsLow]);
        High = FitRows(ordered[Best.RowsLow..]);
    }

    /// <summary>Orthonormal columns that span the regressors; the cuts' inverses refer to these.</summary>
    public Matrix Basis { get; }

    public double[] LinearResiduals { get; }

    /// <summary>One for each threshold variable.</summary>
    public IReadOnlyList<ThresholdOrder> Orderings { get; }

    /// <summary>Which threshold variable fits best.</summary>
    public int Variable { get; }

    public ThresholdCut Best { get; }

    public Ols Low { get; }

    public Ols High { get; }

    /// <summary>
    /// Searches all the variables' observed values that leave the share <paramref name="trim"/> of the rows, and two
    /// more than the regressors, on each side.
    /// </summary>
    public static ThresholdRegression Fit(
        Matrix design,
        double[] target,
        IReadOnlyList<double[]> variables,
        double trim = 0.15
    ) => new(design, target, variables, trim);

    public Ols RegimeAt(double variable) => variable <= Best.Threshold ? Low : High;

    private static (int Variable, ThresholdCut Cut) FindBestCut(IReadOnlyList<ThresholdOrder> orderings)
    {
        if (orderings.All(ordering => ordering.Cuts.Count == 0))
            throw new EstimationException(
                EstimationException.Collinear,
                "No threshold leaves enough varied observations on both sides."
            );

        var choices = orderings.SelectMany((ordering, variable) => ordering.Cuts.Select(cut => (variable, cut)));
        return choices.MinBy(choice => choice.cut.ResidualSumOfSquares);
    }

    private ThresholdOrder Order(double[] variable, int minRows)
    {
        int[] rows = [.. Enumerable.Range(0, variable.Length).OrderBy(row => variable[row])];
        var gram = new Matrix(Basis.Columns, Basis.Columns);
        var cross = new double[Basis.Columns];
        var total = Vectors.SumOfSquares(LinearResiduals);
        var identity = Matrix.Identity(Basis.Columns);
        var cuts = new List<ThresholdCut>();
        for (var low = 1; low <= rows.Length - minRows; low++)
        {
            var lastLowRow = rows[low - 1];
            var x = Basis.Row(lastLowRow);
            Vectors.Axpy(LinearResiduals[lastLowRow], x, cross);
            for (var k = 0; k < x.Length; k++)
                Vectors.Axpy(x[k], x, gram.Column(k));

            var threshold = variable[lastLowRow];
            if (low < minRows || threshold == variable[rows[low]])
                continue;

            var lowInverse = Inverse(gram);
            if (lowInverse is null)
                continue;

            var highInverse = Inverse(identity - gram);
            if (highInverse is null)
                continue;

            // The residuals are orthogonal to the basis, so the high side's cross products are the low side's with the
            // sign changed.
            var explained = Vectors.Dot(cross, (lowInverse + highInverse) * cross);
            cuts.Add(new ThresholdCut(threshold, low, total - explained, lowInverse, highInverse));
        }

        return new(rows, cuts);
    }

    /// <summary>Null where a side holds next to none of some regressor's variation.</summary>
    private static Matrix? Inverse(Matrix gram)
    {
        var factor = Cholesky.TryOf(gram);
        if (factor is null)
            return null;

        return factor.Lower.Diagonal().Min() > 1e-5 ? factor.Inverse() : null;
    }
}
