using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Shrinkage;

/// <summary>
/// glmnet's elastic net, and with <see cref="Alpha"/> 1 the lasso. On columns standardised with divisor n it minimises
/// SSR / 2n + lambda sum w (alpha |b| + (1 - alpha) b^2 / (2 sd(y))).
/// </summary>
/// <param name="Alpha">The lasso's share of the penalty, above 0.</param>
/// <param name="Weights">Each column's share w of the penalty, rescaled to a mean of 1; equal if null.</param>
internal sealed record ElasticNet(double Alpha = 1, double[]? Weights = null)
{
    /// <summary>
    /// The adaptive form: a column's penalty is 1 / (|b| + 1 / sqrt n), b being its slope in a first fit.
    /// </summary>
    public ElasticNet AdaptedTo(IEnumerable<double> firstSlopes, int rows) =>
        this with
        {
            Weights = [.. firstSlopes.Select(slope => 1 / (Math.Abs(slope) + 1 / Math.Sqrt(rows)))],
        };

    /// <summary>
    /// glmnet's grid: from the least penalty that keeps every slope at 0, down to 1e-4 of it, or 1e-2 with more columns
    /// than rows.
    /// </summary>
    public double[] Grid(TrainingSet data, int length = PenaltyPath.DefaultLength)
    {
        var covariances = ActiveSet.Covariances(data);
        var entryPenalties = covariances.Zip(Shares(data), (covariance, share) => Math.Abs(covariance) / share);
        var largest = entryPenalties.DefaultIfEmpty().Max();
        var ratio = data.Rows < data.Columns ? 1e-2 : 1e-4;
        return PenaltyPath.Grid(largest / Alpha, ratio, length);
    }

    /// <summary>The fits at falling penalties, each computed when it is reached.</summary>
    public IEnumerable<PathPoint> Path(TrainingSet data, IEnumerable<double> lambdas)
    {
        var active = new ActiveSet(data, Shares(data));
        var targetDeviation = Math.Sqrt(data.TotalSquares / data.Rows);
        foreach (var lambda in lambdas)
        {
            var l2 = targetDeviation == 0 ? 0 : (1 - Alpha) * lambda / targetDeviation;
            active.MoveTo(l1: Alpha * lambda, l2);
            var slopes = active.StandardisedSlopes();
            yield return new PathPoint(lambda, active.Count, active.ResidualSquares(), () => data.Unscale(slopes));
        }
    }

    public PathPoint ChooseByBic(TrainingSet data, int length = PenaltyPath.DefaultLength) =>
        PenaltyPath.Choose(data, Path(data, Grid(data, length)));

    private double[] Shares(TrainingSet data)
    {
        double[] shares = Weights is null ? [.. Enumerable.Repeat(1.0, data.Columns)] : [.. Weights];
        Vectors.Scale(1 / Vectors.Mean(shares), shares);
        return shares;
    }
}
