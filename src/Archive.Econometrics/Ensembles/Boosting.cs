using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Ensembles;

/// <summary>The state after a step of boosting. <paramref name="Column"/> is null at the start, when the fit is the mean.</summary>
internal sealed record BoostingStep(int Number, int? Column, double ResidualSquares, double DegreesOfFreedom, double Bic, LinearFit Fit);

/// <summary>
/// Componentwise L2 boosting (Bühlmann 2006; Bai and Ng 2009): each step moves <paramref name="StepLength"/> of the way along the one column
/// that best fits the residuals. Degrees of freedom are the trace of the boosting operator.
/// </summary>
internal sealed record Boosting(double StepLength = 0.2)
{
    /// <summary>The last step before BIC first rises. As with the penalised fits, degrees of freedom stay within half of the rows.</summary>
    public BoostingStep StopByBic(TrainingSet data, int mostSteps)
    {
        BoostingStep? last = null;
        foreach (var step in Steps(data))
        {
            if (last is not null && (step.Number > mostSteps || !(step.Bic < last.Bic) || 2 * step.DegreesOfFreedom > data.Rows))
                break;
            last = step;
        }
        return last!;
    }

    /// <summary>The start, and then step after step for as long as any column is correlated with the residuals.</summary>
    public IEnumerable<BoostingStep> Steps(TrainingSet data)
    {
        double[] products = [.. data.Products], slopes = new double[data.Columns];
        double residualSquares = data.TotalSquares, degrees = 1, columnSquares = data.Rows - 1;

        // The operator is Z A Z'. Its trace is that of A Z'Z, which has a row only for each column chosen so far, so no n by n matrix is needed.
        var chosen = new List<(int Column, double[] Gram, double[] OperatorRow)>();
        int? latest = null;
        for (var number = 0; ; number++)
        {
            yield return new BoostingStep(number, latest, residualSquares, degrees, data.Bic(residualSquares, degrees), data.Unscale(slopes));
            var best = Vectors.IndexOfLargestMagnitude(products);
            if (data.Columns == 0 || products[best] == 0)
                yield break;
            latest = best;
            if (!chosen.Exists(entry => entry.Column == best))
                chosen.Add((best, data.GramColumn(best, isOneOfMany: chosen.Count > data.Columns / 8).ToArray(), new double[data.Columns]));
            var (_, gram, operatorRow) = chosen.Find(entry => entry.Column == best);

            var move = StepLength * products[best] / columnSquares;
            slopes[best] += move;
            residualSquares -= (2 - StepLength) * move * products[best];
            Vectors.Axpy(-move, gram, products);

            double[] unexplained = [.. gram];
            foreach (var entry in chosen)
                Vectors.Axpy(-gram[entry.Column], entry.OperatorRow, unexplained);
            Vectors.Axpy(StepLength / columnSquares, unexplained, operatorRow);
            degrees += StepLength / columnSquares * unexplained[best];
        }
    }
}
