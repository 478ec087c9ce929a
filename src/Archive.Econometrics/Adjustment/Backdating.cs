using Archive.Econometrics.DynamicFactors;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Adjustment;

/// <summary>
/// A panel whose gaps, late starts included, hold their expected values under a dynamic factor model fitted by Bańbura
/// and Modugno's EM.
/// </summary>
/// <param name="Iterations">The EM steps taken; 0 for a panel without gaps.</param>
internal sealed record Backdating(Matrix Values, int Iterations)
{
    private const double Tolerance = 1e-4;

    /// <param name="published">Rows by stationary series, with NaN for what is missing.</param>
    /// <param name="factors">Cut to half the number of series in a small panel.</param>
    public static Backdating Of(Matrix published, int factors, int maxIterations = 500)
    {
        if (!Array.Exists(published.Data, double.IsNaN))
            return new(published, 0);

        int[] columns = [.. Enumerable.Range(0, published.Columns)];
        var block = new FactorBlock(Math.Clamp(columns.Length / 2, 1, factors), Lags: 1, columns);
        var structure = new FactorStructure(IsQuarterly: new bool[columns.Length], [block], PersistentErrors: false);
        var series = Array.ConvertAll(columns, column => published.Column(column).ToArray());

        var fit = DynamicFactorModel.Fit(series, structure, maxIterations, Tolerance);
        if (!fit.Converged)
            throw new EstimationException(
                EstimationException.NoConvergence,
                $"Backdating did not converge in {maxIterations} EM steps."
            );

        var filled = Matrix.Create(published.Rows, columns.Length, (row, column) =>
            double.IsNaN(published[row, column]) ? fit.Smoothed.Expected(column, row) : published[row, column]
        );
        return new(filled, fit.Iterations);
    }
}
