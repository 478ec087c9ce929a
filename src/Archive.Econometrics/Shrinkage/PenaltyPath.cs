using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Shrinkage;

/// <summary>
/// The fit at one penalty. Its slopes are worked out only when asked for, since most points of a path are passed over.
/// </summary>
internal sealed record PathPoint(double Lambda, double DegreesOfFreedom, double ResidualSquares, Func<LinearFit> Fit);

/// <summary>The penalties tried, and the choice among them. Penalties are on glmnet's scale.</summary>
internal static class PenaltyPath
{
    public const int DefaultLength = 100;

    /// <summary>
    /// Evenly spaced in the logarithm, from <paramref name="largest"/> down to <paramref name="ratio"/> of it.
    /// </summary>
    public static double[] Grid(double largest, double ratio, int length)
    {
        var lastStep = Math.Max(1.0, length - 1);
        return [.. Enumerable.Range(0, length).Select(step => largest * PortableMath.Pow(ratio, step / lastStep))];
    }

    public static double Bic(TrainingSet data, PathPoint point) =>
        data.Bic(point.ResidualSquares, point.DegreesOfFreedom + 1);

    /// <summary>
    /// The least BIC among the fits with at most half as many degrees of freedom as rows. Beyond that the residuals can
    /// be driven to zero, and with them BIC to minus infinity, whatever the data.
    /// </summary>
    public static PathPoint Choose(TrainingSet data, IEnumerable<PathPoint> path)
    {
        PathPoint? best = null;
        foreach (var point in path)
        {
            if (best is not null && 2 * point.DegreesOfFreedom > data.Rows)
                break;

            if (best is null || Bic(data, point) < Bic(data, best))
            {
                best = point;
                continue;
            }

            // The rest of the path costs the most, and is skipped once not even least squares' residuals could pay for
            // so many slopes.
            var lowestPossible = data.Bic(data.MinResidualSquares, point.DegreesOfFreedom + 1);
            if (lowestPossible > Bic(data, best))
                break;
        }

        return best!;
    }
}
