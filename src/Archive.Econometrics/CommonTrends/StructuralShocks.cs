using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.CommonTrends;

/// <summary>
/// An error-correction model's errors as uncorrelated shocks of variance 1: first the n - r permanent ones, then the r
/// transitory ones. Among the permanent shocks, a later one has no long-run effect on an earlier series.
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
        var permanent = PermanentImpact(model, longRun.Slice(..trends, ..));
        var transitory = TransitoryImpact(model);

        // The zeros of the identification hold exactly, not just to rounding.
        var rounded = longRun * permanent;
        var loadings = Matrix.Create(n, trends, (series, shock) => shock > series ? 0 : rounded[series, shock]);
        return new(longRun, loadings, Matrix.SideBySide(permanent, transitory));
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

    /// <param name="trendWeights">The rows of C(1) for the first n - r series.</param>
    private static Matrix PermanentImpact(Vecm model, Matrix trendWeights)
    {
        var covarianceWithErrors = trendWeights * model.Sigma;
        var trendCovariance = covarianceWithErrors.TimesTranspose(trendWeights);
        return Cholesky.Of(trendCovariance).SolveLower(covarianceWithErrors).Transpose();
    }

    private static Matrix TransitoryImpact(Vecm model)
    {
        var whitenedAlpha = Cholesky.Of(model.Sigma).SolveLower(model.Alpha);
        return Cholesky.Of(whitenedAlpha.Gram()).SolveLower(model.Alpha.Transpose()).Transpose();
    }

    /// <summary>
    /// C(1) is the top left block of the inverse of [I - sum of Gamma, Alpha; Beta', 0], which needs no orthogonal
    /// complements.
    /// </summary>
    private static Matrix LongRunEffects(Vecm model)
    {
        var n = model.System.Series;
        var size = n + model.Rank;
        var bordered = Lu.Of(Matrix.Create(size, size, (row, column) => BorderedEntry(model, row, column)));
        if (bordered.IsSingular)
            throw new EstimationException(
                EstimationException.NoConvergence,
                "The model has no finite long run: the series seem to need differencing twice."
            );

        return bordered.Inverse().Slice(..n, ..n);
    }

    private static double BorderedEntry(Vecm model, int row, int column)
    {
        var n = model.System.Series;
        if (row >= n)
            return column >= n ? 0 : model.Beta[column, row - n];
        if (column >= n)
            return model.Alpha[row, column - n];

        var gammaSum = 0.0;
        for (var lag = 0; lag < model.System.Order - 1; lag++)
            gammaSum += model.Gamma[row, lag * n + column];

        return (row == column ? 1 : 0) - gammaSum;
    }
}
