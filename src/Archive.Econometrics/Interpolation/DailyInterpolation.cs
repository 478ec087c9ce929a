using System.Runtime.CompilerServices;
using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Interpolation;

/// <summary>
/// A daily path whose mean over each published period is that period's value. The model is x(t) = c + Persistence x(t -
/// 1) + Coefficients'z(t) + e(t), with e(t) = ErrorPersistence e(t - 1) + a shock of the given variance. The likelihood
/// is that of the periods' sums.
/// </summary>
internal sealed record Interpolated(
    double[] Days,
    double Persistence,
    double ErrorPersistence,
    double[] Coefficients,
    double ShockVariance,
    double LogLikelihood
);

/// <summary>Garnitskiy's (2020, section 4) interpolation of a monthly or weekly series to days.</summary>
internal sealed class DailyInterpolation
{
    private const double MaxPersistence = 0.9995;

    /// <summary>
    /// Averages hide most of what happens by day, so EM moves slowly. It starts from a pair of these roots that is
    /// likelier than its neighbours.
    /// </summary>
    private static readonly double[] StartingRoots = [0, 0.6, 0.85, 0.95, 0.99, 0.999];

    /// <summary>The last move follows the ridge along which one root makes up for the other.</summary>
    private static readonly (int Phi, int Rho)[] Moves = [(1, 0), (-1, 0), (0, 1), (0, -1), (-1, 2)];

    // Places in the grid of starting roots: a series that carries its own past, and one whose errors do.
    private static readonly (int Phi, int Rho) PersistentSeries = (3, 0);
    private static readonly (int Phi, int Rho) PersistentErrors = (0, 3);

    private readonly int[] _lengths;
    private readonly double[] _sums;
    private readonly IReadOnlyList<double[]> _covariates;
    private readonly double[] _covariateMeans;
    private readonly double[] _days;
    private readonly double[] _scratch;

    private DailyInterpolation(int[] lengths, double[] sums, IReadOnlyList<double[]> covariates)
    {
        _lengths = lengths;
        _sums = sums;
        _covariates = covariates;
        _covariateMeans = [.. covariates.Select(covariate => Vectors.Mean(covariate))];
        _days = GC.AllocateUninitializedArray<double>(lengths.Sum());
        _scratch = GC.AllocateUninitializedArray<double>(_days.Length);
    }

    /// <summary>
    /// Fits the model and smooths. Days after the last published period are forecasts that follow the covariates.
    /// </summary>
    /// <param name="lengths">The number of days in each of the consecutive periods that make up the calendar.</param>
    /// <param name="values">
    /// Each period's value; NaN if it is unpublished, or if the calendar holds only part of the period.
    /// </param>
    /// <param name="covariates">
    /// Finite on every day. Their coefficients are 0 until six more values than covariates are published.
    /// </param>
    /// <param name="iterations">The most EM steps; the paper takes five.</param>
    /// <param name="minGain">EM stops after a step that adds less than this to the log likelihood.</param>
    public static Interpolated Fit(
        int[] lengths,
        double[] values,
        IReadOnlyList<double[]> covariates,
        int iterations = 5,
        double minGain = 0.02
    )
    {
        var dayCount = lengths.Sum();
        Matrix.Require(lengths.Length == values.Length && covariates.All(covariate => covariate.Length == dayCount));
        double[] published = [.. values.Where((value, period) => lengths[period] > 0 && !double.IsNaN(value))];
        EstimationException.RequireRows(published.Length, 1, "Interpolation");

        var zeroCoefficients = new double[covariates.Count];
        if (Array.TrueForAll(published, value => value == published[0]))
        {
            double[] flat = [.. Enumerable.Repeat(published[0], dayCount)];
            return new(flat, Persistence: 0, ErrorPersistence: 0, zeroCoefficients, ShockVariance: 0, LogLikelihood: 0);
        }

        double[] sums = [.. values.Select((value, period) => value * lengths[period])];
        if (published.Length >= covariates.Count + 6)
            return new DailyInterpolation(lengths, sums, covariates).Estimate(iterations, minGain);

        var withoutCovariates = new DailyInterpolation(lengths, sums, []).Estimate(iterations, minGain);
        return withoutCovariates with { Coefficients = zeroCoefficients };
    }

    private Interpolated Estimate(int iterations, double minGain)
    {
        var fit = BestStart();
        Smooth(fit);
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            var process = Maximise(fit);
            var next = FitGivenRoots(process, Regressors(process.Persistence));
            var gain = next.LogLikelihood - fit.LogLikelihood;
            if (gain > 0)
            {
                fit = next;
                Smooth(fit);
            }

            if (!(gain > minGain))
                break;
        }

        for (var day = 0; day < _days.Length; day++)
            _days[day] += fit.Coefficients[0];
        return new(
            _days,
            fit.Filter.Process.Persistence,
            fit.Filter.Process.ErrorPersistence,
            fit.Coefficients[1..],
            fit.Variance,
            fit.LogLikelihood
        );
    }

    /// <summary>
    /// Climbs the grid from a series that carries its own past. Covariates make the roots differ in meaning, so then
    /// also from one whose errors do.
    /// </summary>
    private Candidate BestStart()
    {
        var regressors = new double[StartingRoots.Length][][];
        var tried = new Candidate?[StartingRoots.Length, StartingRoots.Length];

        Candidate FitAt(int phi, int rho)
        {
            regressors[phi] ??= Regressors(StartingRoots[phi]);
            return tried[phi, rho] ??= FitGivenRoots(new(StartingRoots[phi], StartingRoots[rho]), regressors[phi]);
        }

        Candidate Climb((int Phi, int Rho) from)
        {
            var current = FitAt(from.Phi, from.Rho);
            foreach (var move in Moves)
            {
                var phi = from.Phi + move.Phi;
                var rho = from.Rho + move.Rho;
                var isOnGrid = Math.Min(phi, rho) >= 0 && Math.Max(phi, rho) < StartingRoots.Length;
                if (isOnGrid && FitAt(phi, rho).LogLikelihood > current.LogLikelihood)
                    return Climb((phi, rho));
            }

            return current;
        }

        var best = Climb(PersistentSeries);
        if (_covariates.Count == 0)
            return best;

        var other = Climb(PersistentErrors);
        return other.LogLikelihood > best.LogLikelihood ? other : best;
    }

    /// <summary>The periods' sums of a constant, and of each covariate's lasting effect.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] Regressors(double persistence)
    {
        var regressors = new double[_covariates.Count + 1][];
        regressors[0] = Array.ConvertAll(_lengths, length => (double)length);
        for (var k = 0; k < _covariates.Count; k++)
        {
            var covariate = _covariates[k];
            var mean = _covariateMeans[k];
            var sums = new double[_lengths.Length];
            var effect = 0.0;
            var day = 0;
            for (var period = 0; period < sums.Length; period++)
            {
                var sum = 0.0;
                for (var end = day + _lengths[period]; day < end; day++)
                {
                    effect = Math.FusedMultiplyAdd(persistence, effect, covariate[day] - mean);
                    sum += effect;
                }
                sums[period] = sum;
            }
            regressors[k + 1] = sums;
        }

        return regressors;
    }

    /// <summary>
    /// Given the two roots, generalised least squares gives the likeliest mean, coefficients and variance.
    /// </summary>
    private Candidate FitGivenRoots(DailyProcess process, double[][] regressors)
    {
        var filter = new PeriodFilter(process, _lengths, _sums);
        var design = new Matrix(filter.Published, regressors.Length);
        var target = new double[filter.Published];
        for (var k = 0; k < regressors.Length; k++)
            filter.Whiten(regressors[k], design.Column(k));
        filter.Whiten(_sums, target);

        var coefficients = Qr.Of(design).Solve(target);
        var residuals = Vectors.Subtract(target, design * coefficients);
        var variance = Math.Max(Vectors.SumOfSquares(residuals) / target.Length, double.Epsilon);
        var logLikelihood =
            target.Length * (Normal.LogDensity(1) - PortableMath.Log(variance) / 2) - filter.LogDeterminant / 2;
        return new(filter, regressors, coefficients, variance, logLikelihood);
    }

    /// <summary>Leaves the smoothed series, less its mean, in the days.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth(Candidate fit)
    {
        double[] unexplained = [.. _sums];
        for (var k = 0; k < fit.Regressors.Length; k++)
            Vectors.Axpy(-fit.Coefficients[k], fit.Regressors[k], unexplained);
        DaySmoother.Smooth(fit.Filter, unexplained, _days);
        if (_covariates.Count == 0)
            return;

        var push = CovariateEffects(fit, 1);
        var effect = 0.0;
        var persistence = fit.Filter.Process.Persistence;
        for (var day = 0; day < _days.Length; day++)
        {
            effect = Math.FusedMultiplyAdd(persistence, effect, push[day]);
            _days[day] += effect;
        }
    }

    /// <summary>A multiple of what the covariates add on each day, in the scratch array.</summary>
    private double[] CovariateEffects(Candidate fit, double factor)
    {
        Array.Fill(_scratch, -factor * Vectors.Dot(fit.Coefficients.AsSpan(1), _covariateMeans));
        for (var k = 0; k < _covariates.Count; k++)
            Vectors.Axpy(factor * fit.Coefficients[k + 1], _covariates[k], _scratch);
        return _scratch;
    }

    /// <summary>One EM step for each root in turn, on the expected squares of the daily shocks.</summary>
    private DailyProcess Maximise(Candidate fit)
    {
        var phi = fit.Filter.Process.Persistence;
        var rho = fit.Filter.Process.ErrorPersistence;
        if (_days.Length < 3)
            return fit.Filter.Process;

        var errors = CovariateEffects(fit, -1);
        Vectors.Axpy(1, _days, errors);
        Vectors.Axpy(-phi, _days.AsSpan(..^1), errors.AsSpan(1));
        var uncertainty = DaySmoother.Uncertainty(fit.Filter, _days.Length);

        // Each term is a smoothed path, and the weights on (one day back, two days back, shock) that give its error.
        var error = new Term(errors.AsMemory(2..), new(rho, -phi * rho, 1));
        var lastError = new Term(errors.AsMemory(1..^1), new(1, -phi, 0));
        var last = new Term(_days.AsMemory(1..^1), new(1, 0, 0));
        var beforeLast = new Term(_days.AsMemory(..^2), new(0, 1, 0));

        double Expect(Term left, Term right) =>
            Vectors.Dot(left.Path.Span, right.Path.Span)
            + fit.Variance * uncertainty.Between(left.Weights, right.Weights);
        static double Bounded(double root) => Math.Clamp(root, 0, MaxPersistence);

        rho = Bounded(Expect(error, lastError) / Expect(lastError, lastError));
        var slope =
            Expect(error, last)
            - rho * (Expect(error, beforeLast) + Expect(lastError, last))
            + rho * rho * Expect(lastError, beforeLast);
        var curvature =
            Expect(last, last) - 2 * rho * Expect(last, beforeLast) + rho * rho * Expect(beforeLast, beforeLast);
        var step = slope / curvature;
        return double.IsFinite(step) ? new(Bounded(phi + step), rho) : fit.Filter.Process;
    }

    private sealed record Candidate(
        PeriodFilter Filter,
        double[][] Regressors,
        double[] Coefficients,
        double Variance,
        double LogLikelihood
    );

    private readonly record struct Term(Memory<double> Path, DayState Weights);
}
