using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// A block's vector autoregression. The coefficients of lag 1 come first, side by side with those of lag 2 and so on.
/// </summary>
internal sealed record FactorLaw(Matrix Coefficients, Matrix Shocks)
{
    private const int MaxDoublings = 15;
    private const int MaxDampings = 1000;
    private const double Damping = 0.995;

    public int Factors => Coefficients.Rows;

    public int Lags => Coefficients.Columns / Factors;

    /// <summary>
    /// Least squares on the summed products of (today, lag 1, lag 2...). A root on or outside the unit circle is drawn
    /// just inside it.
    /// </summary>
    public static FactorLaw Fit(Matrix moments, int factors, int periods)
    {
        var cross = moments.Slice(factors.., ..factors);
        var coefficients = Cholesky.Of(moments.Slice(factors.., factors..)).Solve(cross).Transpose();
        var shocks = (moments.Slice(..factors, ..factors) - coefficients * cross) / periods;

        var law = new FactorLaw(coefficients, shocks);
        for (var round = 0; round < MaxDampings && law.Stationary() is null; round++)
            law = law.Damped();

        return law;
    }

    /// <summary>
    /// The long-run covariance of <see cref="Lags"/> consecutive periods, newest first; null if there is none.
    /// </summary>
    public Matrix? Stationary()
    {
        var size = Coefficients.Columns;
        var power = Matrix.Create(size, size, CompanionEntry);
        var covariance = Matrix.Create(size, size, (i, j) => i < Factors && j < Factors ? Shocks[i, j] : 0);
        for (var doubling = 0; doubling < MaxDoublings; doubling++)
        {
            covariance += (power * covariance).TimesTranspose(power);
            power *= power;
            if (Vectors.Norm(power.Data) < 1e-9)
                return covariance;
        }

        return null;
    }

    /// <summary>The same law with every root multiplied by <see cref="Damping"/>.</summary>
    private FactorLaw Damped()
    {
        var damped = Matrix.Create(Factors, Coefficients.Columns, (i, j) =>
            Coefficients[i, j] * PortableMath.Pow(Damping, j / Factors + 1)
        );
        return this with { Coefficients = damped };
    }

    private double CompanionEntry(int row, int column)
    {
        if (row < Factors)
            return Coefficients[row, column];

        return row == column + Factors ? 1 : 0;
    }
}
