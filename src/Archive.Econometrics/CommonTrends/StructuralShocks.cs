using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.CommonTrends;

/// <summary>
/// An error-correction model's errors as uncorrelated shocks of variance 1: first the n - r permanent ones, then the r transitory ones.
/// Among the permanent shocks, a later one has no long-run effect on an earlier series.
/// </summary>
/// <param name="LongRun">C(1): the lasting effect of each error on each series.</param>
/// <param name="Loadings">The lasting effect of each permanent shock on each series.</param>
/// <param name="Impact">The immediate effect of each shock on each series.</param>
internal sealed record StructuralShocks(Matrix LongRun, Matrix Loadings, Matrix Impact)
{
    public static StructuralShocks Of(Vecm model)
    {
        var n = model.System.Series;
        var trends = model.System.Series - model.Rank;
        var longRun = LongRunEffects(model);
        var withErrors = longRun.Slice(..trends, ..) * model.Sigma;
        var permanent = Cholesky
            .Of(withErrors.TimesTranspose(longRun.Slice(..trends, ..)))
            .SolveLower(withErrors)
            .Transpose();
        var transitory = Cholesky
            .Of(Cholesky.Of(model.Sigma).SolveLower(model.Alpha).Gram())
            .SolveLower(model.Alpha.Transpose())
            .Transpose();

        // The zeros of the identification hold exactly, not just to rounding.
        var loadings = longRun * permanent;
        return new(
            longRun,
            Matrix.Create(n, trends, (series, shock) => shock > series ? 0 : loadings[series, shock]),
            Matrix.SideBySide(permanent, transitory)
        );
    }

    /// <summary>Each shock's share of each series' forecast-error variance, at 1, 2, ... steps ahead.</summary>
    public static Matrix[] VarianceShares(IReadOnlyList<Matrix> responses)
    {
        var total = new Matrix(responses[0].Rows, responses[0].Columns);
        var shares = new Matrix[responses.Count];
        for (var h = 0; h < shares.Length; h++)
        {
            for (var i = 0; i < total.Data.Length; i++)
                total.Data[i] += responses[h].Data[i] * responses[h].Data[i];
            var variances = total * [.. Enumerable.Repeat(1.0, total.Columns)];
            shares[h] = Matrix.Create(total.Rows, total.Columns, (series, shock) =>
                total[series, shock] / variances[series]
            );
        }
        return shares;
    }

    /// <summary>C(1) is the top left block of the inverse of [I - sum of Gamma, Alpha; Beta', 0], which needs no orthogonal complements.</summary>
    private static Matrix LongRunEffects(Vecm model)
    {
        var n = model.System.Series;
        var bordered = Lu.Of(Matrix.Create(n + model.Rank, n + model.Rank, (row, column) => row >= n
                    ? (column >= n ? 0 : model.Beta[column, row - n])
                : column >= n ? model.Alpha[row, column - n]
                : (row == column ? 1 : 0)
                    - Enumerable.Range(0, model.System.Order - 1).Sum(lag => model.Gamma[row, lag * n + column])));
        return bordered.IsSingular
            ? throw new EstimationException(
                EstimationException.NoConvergence,
                "The model has no finite long run: the series seem to need differencing twice."
            )
            : bordered.Inverse().Slice(..n, ..n);
    }
}
