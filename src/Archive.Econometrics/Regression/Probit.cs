using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regression;

/// <summary>A probit fitted by maximum likelihood.</summary>
internal sealed class Probit
{
    private const int MaxRounds = 100;
    private readonly Matrix _regressors;
    private readonly double[] _index;
    private readonly double[] _residuals;
    private readonly Cholesky? _information;

    private Probit(Matrix regressors, double[] outcomes, double[] coefficients)
    {
        _regressors = regressors;
        Coefficients = coefficients;
        _index = regressors * coefficients;
        _residuals = new double[outcomes.Length];

        var weights = new double[outcomes.Length];
        for (var row = 0; row < outcomes.Length; row++)
        {
            var sign = 2 * outcomes[row] - 1;
            var logProbability = Normal.LogCdf(sign * _index[row]);
            LogLikelihood += logProbability;
            _residuals[row] = sign * PortableMath.Exp(Normal.LogDensity(_index[row]) - logProbability);
            weights[row] = _residuals[row] * (_residuals[row] + _index[row]);
        }

        var weighted = Matrix.Create(regressors.Rows, regressors.Columns, (row, column) =>
            weights[row] * regressors[row, column]
        );
        _information = Cholesky.TryOf(weighted.TransposeTimes(regressors));
    }

    public double[] Coefficients { get; }

    public double LogLikelihood { get; }

    public double[] Probabilities => Array.ConvertAll(_index, Normal.Cdf);

    /// <summary>Newton's method from zero. Outcomes are 0 or 1, and no constant is added.</summary>
    public static Probit Fit(Matrix regressors, double[] outcomes)
    {
        EstimationException.RequireRows(outcomes.Length, regressors.Columns + 2, "The probit");
        if (!DesignMatrix.Varies(outcomes))
            throw new EstimationException(
                EstimationException.ConstantColumn,
                "The probit needs both outcomes, and only one occurs."
            );

        DesignMatrix.FullRank(regressors);

        var fit = new Probit(regressors, outcomes, new double[regressors.Columns]);
        for (var round = 0; round < MaxRounds && fit._information is not null; round++)
        {
            var score = regressors.TransposeTimes(fit._residuals);
            var step = fit._information.Solve(score);
            var largestIndexChange = (regressors * step).Max(Math.Abs);
            if (largestIndexChange < 1e-9)
                return fit;

            fit = fit.TakeStep(step, outcomes);
        }

        throw new EstimationException(
            EstimationException.NoConvergence,
            "The probit did not converge: the regressors separate the two outcomes perfectly, or nearly so."
        );
    }

    /// <summary>From the observed information; robust ones wrap the scores in it.</summary>
    public double[] StandardErrors(CovarianceEstimator errors = default)
    {
        var inverse = _information!.Inverse();
        var covariance = errors.IsRobust ? errors.Sandwich(inverse, _regressors, _residuals) : inverse;
        return Array.ConvertAll(covariance.Diagonal(), Math.Sqrt);
    }

    /// <summary>Halves the step until it no longer lowers the likelihood by more than rounding.</summary>
    private Probit TakeStep(double[] step, double[] outcomes)
    {
        for (var share = 1.0; ; share /= 2)
        {
            double[] moved = [.. Coefficients.Zip(step, (coefficient, change) => coefficient + share * change)];
            var next = new Probit(_regressors, outcomes, moved);
            if (next.LogLikelihood >= LogLikelihood - 1e-9 || share < 1e-6)
                return next;
        }
    }
}
