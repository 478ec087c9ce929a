namespace Archive.Econometrics.Optimisation;

/// <summary>
/// Brent's minimiser for a function of one variable: parabolic steps where they work, golden sections where they do
/// not.
/// </summary>
internal static class Brent
{
    private const double GoldenShare = 0.3819660112501051;
    private const int MaxSteps = 200;

    /// <summary>
    /// A local minimum between the bounds, placed to within about <paramref name="tolerance"/>. The bounds themselves
    /// are never tried.
    /// </summary>
    public static (double At, double Value) Minimise(
        Func<double, double> function,
        double low,
        double high,
        double tolerance = 1e-8
    )
    {
        var best = Evaluate(function, low + GoldenShare * (high - low));
        var second = best;
        var third = best;
        double step = 0;
        double stepBefore = 0;
        for (var round = 0; round < MaxSteps; round++)
        {
            var middle = (low + high) / 2;
            var minStep = 1.5e-8 * Math.Abs(best.At) + tolerance / 3;
            if (Math.Abs(best.At - middle) <= 2 * minStep - (high - low) / 2)
                break;

            var toVertex = StepToVertex(best, second, third);
            var vertex = best.At + toVertex;
            var stepsShrink = Math.Abs(stepBefore) > minStep && Math.Abs(toVertex) < Math.Abs(stepBefore) / 2;
            if (stepsShrink && vertex > low && vertex < high)
            {
                var nearBound = vertex - low < 2 * minStep || high - best.At - toVertex < 2 * minStep;
                stepBefore = step;
                step = nearBound ? Math.CopySign(minStep, middle - best.At) : toVertex;
            }
            else
            {
                stepBefore = (best.At < middle ? high : low) - best.At;
                step = GoldenShare * stepBefore;
            }

            var move = Math.Abs(step) >= minStep ? step : Math.CopySign(minStep, step);
            var trial = Evaluate(function, best.At + move);
            if (trial.Value <= best.Value)
            {
                if (trial.At < best.At)
                    high = best.At;
                else
                    low = best.At;

                third = second;
                second = best;
                best = trial;
                continue;
            }

            if (trial.At < best.At)
                low = trial.At;
            else
                high = trial.At;

            if (trial.Value <= second.Value || second.At == best.At)
            {
                third = second;
                second = trial;
            }
            else if (trial.Value <= third.Value || third.At == best.At || third.At == second.At)
            {
                third = trial;
            }
        }

        return best;
    }

    /// <summary>A point where the function is undefined counts as worse than any other.</summary>
    private static (double At, double Value) Evaluate(Func<double, double> function, double at)
    {
        var value = function(at);
        return (at, double.IsNaN(value) ? double.PositiveInfinity : value);
    }

    /// <summary>
    /// From the first point to the vertex of the parabola through all three; not finite when they lie on a line.
    /// </summary>
    private static double StepToVertex(
        (double At, double Value) a,
        (double At, double Value) b,
        (double At, double Value) c
    )
    {
        var first = (a.At - b.At) * (a.Value - c.Value);
        var second = (a.At - c.At) * (a.Value - b.Value);
        return ((a.At - c.At) * second - (a.At - b.At) * first) / (2 * (first - second));
    }
}
