namespace Archive.Econometrics.Optimisation;

/// <summary>Brent's minimiser for a function of one variable: parabolic steps where they work, golden sections where they do not.</summary>
internal static class Brent
{
    private const double GoldenShare = 0.3819660112501051;
    private const int MostSteps = 200;

    /// <summary>A local minimum between the bounds, placed to within about <paramref name="tolerance"/>. The bounds themselves are never tried.</summary>
    public static (double At, double Value) Minimise(
        Func<double, double> function,
        double low,
        double high,
        double tolerance = 1e-8
    )
    {
        (double At, double Value) Try(double at) =>
            (at, function(at) is var value && double.IsNaN(value) ? double.PositiveInfinity : value);

        var best = Try(low + GoldenShare * (high - low));
        var second = best;
        var third = best;
        double step = 0,
            stepBefore = 0;
        for (var round = 0; round < MostSteps; round++)
        {
            var middle = (low + high) / 2;
            var least = 1.5e-8 * Math.Abs(best.At) + tolerance / 3;
            if (Math.Abs(best.At - middle) <= 2 * least - (high - low) / 2)
                break;

            var toVertex = StepToVertex(best, second, third);
            if (
                Math.Abs(stepBefore) > least
                && Math.Abs(toVertex) < Math.Abs(stepBefore) / 2
                && best.At + toVertex > low
                && best.At + toVertex < high
            )
            {
                var nearBound = best.At + toVertex - low < 2 * least || high - best.At - toVertex < 2 * least;
                (stepBefore, step) = (step, nearBound ? Math.CopySign(least, middle - best.At) : toVertex);
            }
            else
            {
                stepBefore = (best.At < middle ? high : low) - best.At;
                step = GoldenShare * stepBefore;
            }

            var trial = Try(best.At + (Math.Abs(step) >= least ? step : Math.CopySign(least, step)));
            if (trial.Value <= best.Value)
            {
                (low, high) = trial.At < best.At ? (low, best.At) : (best.At, high);
                (best, second, third) = (trial, best, second);
                continue;
            }
            (low, high) = trial.At < best.At ? (trial.At, high) : (low, trial.At);
            if (trial.Value <= second.Value || second.At == best.At)
                (second, third) = (trial, second);
            else if (trial.Value <= third.Value || third.At == best.At || third.At == second.At)
                third = trial;
        }
        return best;
    }

    /// <summary>From the first point to the vertex of the parabola through all three; not finite when they lie on a line.</summary>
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
