using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Optimisation;

/// <summary>
/// Returns a function's value at a point and writes its gradient there. A value that is not finite marks a point to
/// stay away from.
/// </summary>
internal delegate double SmoothFunction(double[] point, double[] gradient);

/// <summary>
/// The BFGS quasi-Newton minimiser. It works best when a change of about 1 in each coordinate is large but not absurd.
/// </summary>
internal static class Bfgs
{
    private const double MaxStep = 2;
    private const double SufficientDecrease = 1e-4;
    private const double DifferenceStep = 6e-6;
    private const int MaxHalvings = 40;

    /// <summary>Minimises with gradients by central differences.</summary>
    public static Minimum Minimise(
        Func<double[], double> function,
        double[] start,
        double tolerance = 1e-6,
        int iterations = 300
    ) => Minimise((point, gradient) => Differentiate(function, point, gradient), start, tolerance, iterations);

    /// <summary>
    /// Stops when no element of the gradient exceeds <paramref name="tolerance"/>, or when rounding leaves no way down.
    /// </summary>
    public static Minimum Minimise(
        SmoothFunction function,
        double[] start,
        double tolerance = 1e-6,
        int iterations = 300
    )
    {
        var size = start.Length;
        double[] point = [.. start];
        var gradient = new double[size];
        var trial = new double[size];
        var trialGradient = new double[size];
        var step = new double[size];
        var gradientChange = new double[size];
        var inverseHessian = new double[size * size];
        for (var i = 0; i < size; i++)
            inverseHessian[i * size + i] = 1;

        var value = function(point, gradient);
        for (var iteration = 0; iteration < iterations && double.IsFinite(value); iteration++)
        {
            if (MaxNorm(gradient) <= tolerance)
                return new(point, value, Converged: true);

            for (var i = 0; i < size; i++)
                step[i] = -Vectors.Dot(inverseHessian.AsSpan(i * size, size), gradient);

            var slope = Vectors.Dot(step, gradient);
            var trialValue = LineSearch(function, point, value, slope, step, trial, trialGradient);
            if (!(trialValue < value))
                return new(point, value, Converged: true);

            for (var i = 0; i < size; i++)
            {
                step[i] = trial[i] - point[i];
                gradientChange[i] = trialGradient[i] - gradient[i];
            }

            UpdateInverseHessian(inverseHessian, step, gradientChange);

            // The old point's arrays are reused for the next trial.
            (point, trial) = (trial, point);
            (gradient, trialGradient) = (trialGradient, gradient);
            value = trialValue;
        }

        return new(point, value, Converged: false);
    }

    /// <summary>
    /// Backtracks along the direction until the value falls enough. Returns the old value if it never does.
    /// </summary>
    private static double LineSearch(
        SmoothFunction function,
        double[] point,
        double value,
        double slope,
        double[] direction,
        double[] trial,
        double[] gradient
    )
    {
        var length = Math.Min(1, MaxStep / MaxNorm(direction));
        for (var halving = 0; halving < MaxHalvings; halving++)
        {
            var expectedFall = -slope * length;
            if (!(expectedFall > 1e-15 * Math.Abs(value)))
                break;

            for (var i = 0; i < point.Length; i++)
                trial[i] = point[i] + length * direction[i];

            var trialValue = function(trial, gradient);
            var fallsEnough = double.IsFinite(trialValue) && trialValue <= value + SufficientDecrease * length * slope;
            if (fallsEnough && double.IsFinite(MaxNorm(gradient)))
                return trialValue;

            length /= 2;
        }

        return value;
    }

    private static void UpdateInverseHessian(double[] inverseHessian, double[] step, double[] gradientChange)
    {
        var size = step.Length;
        var curvature = Vectors.Dot(step, gradientChange);
        if (curvature <= 1e-10 * Math.Sqrt(Vectors.Dot(step, step) * Vectors.Dot(gradientChange, gradientChange)))
        {
            // The function is flat or concave along the step, so there is nothing to learn but that the next step may
            // be longer.
            for (var i = 0; i < inverseHessian.Length; i++)
                inverseHessian[i] *= 2;

            return;
        }

        var expected = new double[size];
        for (var i = 0; i < size; i++)
            expected[i] = Vectors.Dot(inverseHessian.AsSpan(i * size, size), gradientChange) / curvature;

        var stretch = (1 + Vectors.Dot(gradientChange, expected)) / curvature;
        for (var i = 0; i < size; i++)
        for (var j = 0; j < size; j++)
            inverseHessian[i * size + j] +=
                stretch * (step[i] * step[j]) - (expected[i] * step[j] + step[i] * expected[j]);
    }

    private static double Differentiate(Func<double[], double> function, double[] point, double[] gradient)
    {
        var value = function(point);
        for (var i = 0; i < point.Length && double.IsFinite(value); i++)
        {
            var centre = point[i];
            var step = DifferenceStep * Math.Max(1, Math.Abs(centre));
            point[i] = centre + step;
            var above = function(point);
            point[i] = centre - step;
            var below = function(point);
            point[i] = centre;
            gradient[i] = (above - below) / (2 * step);
        }

        return value;
    }

    private static double MaxNorm(double[] values)
    {
        var largest = 0.0;
        foreach (var value in values)
            largest = Math.Max(largest, Math.Abs(value));

        return largest;
    }
}
