using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Ensembles;

/// <summary>
/// The state after a step of boosting. <paramref name="Column"/> is null at the start, when the fit is the mean.
/// </summary>
internal sealed record BoostingStep(
    int Number,
    int? Column,
    double ResidualSquares,
    double DegreesOfFreedom,
    double Bic,
    LinearFit Fit
);

/// <summary>
/// Componentwise L2 boosting (Bühlmann 2006; Bai and Ng 2009): each step moves <paramref name="StepLength"/> of the way
/// along the one column that best fits the residuals. Degrees of freedom are the trace of the boosting operator.
/// </summary>
internal sealed record Boosting(double StepLength = 0.2)
{
    /// <summary>
    /// The last step before BIC first rises. As with the penalised fits, degrees of freedom stay within half of the
    /// rows.
    /// </summary>
    public BoostingStep StopByBic(TrainingSet data, int maxSteps)
    {
        BoostingStep? last = null;
        foreach (var step in Steps(data))
        {
            var isWithinLimits = step.Number <= maxSteps && !(2 * step.DegreesOfFreedom > data.Rows);
            if (last is not null && !(isWithinLimits && step.Bic < last.Bic))
                break;

            last = step;
        }

        return last!;
    }

    /// <summary>
    /// The start, and then step after step for as long as any column is correlated with the residuals.
    /// </summary>
    public IEnumerable<BoostingStep> Steps(TrainingSet data)
    {
        double[] products = [.. data.Products];
        var slopes = new double[data.Columns];
        var residualSquares = data.TotalSquares;
        double degrees = 1;
        var hat = new BoostingOperator(data, StepLength);
        int? latest = null;
        for (var number = 0; ; number++)
        {
            var bic = data.Bic(residualSquares, degrees);
            yield return new BoostingStep(number, latest, residualSquares, degrees, bic, data.Unscale(slopes));

            var best = Vectors.IndexOfLargestMagnitude(products);
            if (data.Columns == 0 || products[best] == 0)
                yield break;

            latest = best;
            var move = StepLength * products[best] / (data.Rows - 1);
            slopes[best] += move;
            residualSquares -= (2 - StepLength) * move * products[best];
            degrees += hat.Step(best);
            Vectors.Axpy(-move, hat.GramColumn(best), products);
        }
    }
}
