using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>A block's vector autoregression. The coefficients of lag 1 come first, side by side with those of lag 2 and so on.</summary>
internal sealed record FactorLaw(Matrix Coefficients, Matrix Shocks)
{
    private const int MaxDoublings = 15;

    public int Factors => Coefficients.Rows;

    public int Lags => Coefficients.Columns / Factors;

    /// <summary>Least squares on the summed products of (today, lag 1, lag 2...). A root on or outside the unit circle is drawn just inside it.</summary>
    public static FactorLaw Fit(Matrix moments, int factors, int periods)
    {
        var cross = moments.Slice(factors.., ..factors);
        var coefficients = Cholesky.Of(moments.Slice(factors.., factors..)).Solve(cross).Transpose();
        var law = new FactorLaw(coefficients, (moments.Slice(..factors, ..factors) - coefficients * cross) / periods);
        for (var round = 0; round < 1000 && law.Stationary() is null; round++)
            law = law with
            {
                Coefficients = Matrix.Create(factors, coefficients.Columns, (i, j) =>
                    law.Coefficients[i, j] * Portable.Pow(0.995, j / factors + 1)
                ),
            };
        return law;
    }

    /// <summary>The long-run covariance of <see cref="Lags"/> consecutive periods, newest first; null if there is none.</summary>
    public Matrix? Stationary()
    {
        var size = Coefficients.Columns;
        var power = Matrix.Create(size, size, (i, j) => i < Factors ? Coefficients[i, j]
            : i == j + Factors ? 1
            : 0);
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
}
