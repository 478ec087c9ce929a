using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regression;

/// <summary>
/// A least-squares fit with its inference. To drop collinear columns instead of refusing them, use <see cref="Qr"/>.
/// </summary>
internal sealed class Ols
{
    private readonly Matrix _regressors;
    private readonly double[] _target;
    private readonly Qr _qr;
    private Matrix? _inverseGram;

    private Ols(Matrix regressors, double[] target, Qr qr)
    {
        _regressors = regressors;
        _target = target;
        _qr = qr;
        Coefficients = qr.Solve(target);
        Residuals = qr.Residuals(target);
        ResidualSumOfSquares = Vectors.SumOfSquares(Residuals);
    }

    public double[] Coefficients { get; }

    public double[] Residuals { get; }

    public double ResidualSumOfSquares { get; }

    public int Rows => _target.Length;

    public int ResidualDegrees => Rows - Coefficients.Length;

    /// <summary>The residual variance, with divisor n - k.</summary>
    public double Variance => ResidualSumOfSquares / ResidualDegrees;

    /// <summary>About the target's mean, so it presumes a constant among the regressors.</summary>
    public double RSquared => 1 - ResidualSumOfSquares / Vectors.SumOfSquares(Vectors.Centre(_target));

    public double AdjustedRSquared => 1 - (1 - RSquared) * (Rows - 1) / ResidualDegrees;

    public double LogLikelihood =>
        -Rows * (SpecialFunctions.HalfLogTwoPi + 0.5 + 0.5 * PortableMath.Log(ResidualSumOfSquares / Rows));

    /// <summary>True when the residuals are only rounding, so that no test statistic means anything.</summary>
    public bool IsExact => ResidualSumOfSquares <= 1e-22 * Vectors.SumOfSquares(_target);

    private Matrix InverseGram => _inverseGram ??= _qr.InverseGram();

    /// <summary>Regresses on exactly these columns: no constant is added.</summary>
    /// <exception cref="EstimationException">
    /// There is no spare row, or a column is a combination of earlier ones.
    /// </exception>
    public static Ols Fit(Matrix regressors, ReadOnlySpan<double> target)
    {
        Matrix.Require(regressors.Rows == target.Length);
        EstimationException.RequireRows(
            target.Length,
            regressors.Columns + 1,
            $"A regression with {regressors.Columns} coefficients"
        );
        return new Ols(regressors, target.ToArray(), DesignMatrix.FullRank(regressors));
    }

    public double Predict(ReadOnlySpan<double> row) => Vectors.Dot(Coefficients, row);

    public double Criterion(Criterion criterion) =>
        criterion.Of(PortableMath.Log(ResidualSumOfSquares / Rows), Coefficients.Length, Rows);

    /// <summary>The coefficients' covariance; by default the plain one.</summary>
    public Matrix Covariance(CovarianceEstimator errors = default) =>
        errors.IsRobust ? errors.Sandwich(InverseGram, _regressors, Residuals) : Variance * InverseGram;

    public double[] StandardErrors(CovarianceEstimator errors = default) =>
        Array.ConvertAll(Covariance(errors).Diagonal(), Math.Sqrt);

    public double[] TStatistics(CovarianceEstimator errors = default) =>
        [.. Coefficients.Zip(StandardErrors(errors), (coefficient, error) => coefficient / error)];

    /// <summary>
    /// The chi-squared Wald test that <paramref name="restrictions"/> times the coefficients equals
    /// <paramref name="values"/>.
    /// </summary>
    public TestResult Wald(Matrix restrictions, ReadOnlySpan<double> values, CovarianceEstimator errors = default)
    {
        var gap = Vectors.Subtract(restrictions * Coefficients, values);
        var covariance = (restrictions * Covariance(errors)).TimesTranspose(restrictions);
        var statistic = Vectors.Dot(gap, Cholesky.Of(covariance).Solve(gap));
        return TestResult.OfChiSquared(statistic, gap.Length);
    }

    /// <summary>The Wald test in its F form.</summary>
    public TestResult FTest(Matrix restrictions, ReadOnlySpan<double> values, CovarianceEstimator errors = default)
    {
        var wald = Wald(restrictions, values, errors);
        return TestResult.OfF(wald.Statistic / values.Length, values.Length, ResidualDegrees);
    }

    /// <summary>The F test that the coefficients of a range of columns are all zero.</summary>
    public TestResult FTest(Range columns, CovarianceEstimator errors = default)
    {
        var restrictions = Matrix.Identity(Coefficients.Length).Slice(columns, ..);
        return FTest(restrictions, new double[restrictions.Rows], errors);
    }
}
