using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.CommonTrends;

/// <summary>
/// Levels split into a trend, which holds the deterministic terms, and a stationary cycle, for the rows from
/// <paramref name="FirstRow"/> on.
/// </summary>
internal sealed record TrendCycle(int FirstRow, Matrix Trend, Matrix Cycle)
{
    /// <summary>Rows after which a stable model has forgotten where it started.</summary>
    private const int BurnInRows = 3000;

    /// <summary>The trend is the long-run forecast, net of the deterministic growth still to come.</summary>
    public static TrendCycle BeveridgeNelson(Vecm model)
    {
        var first = model.System.Order - 1;
        var random = RandomPart(model);
        var current = random.Slice(first.., ..);
        var filtered = current - DesignMatrix.Lags(random, first, first).TimesTranspose(model.Gamma);
        var randomTrend = filtered.TimesTranspose(StructuralShocks.Of(model).LongRun);
        return Split(model, first, current - randomTrend);
    }

    /// <summary>
    /// The case of n - r cofeature vectors, where trend and cycle are both combinations of the current levels alone.
    /// </summary>
    public static TrendCycle VahidEngle(Vecm model)
    {
        var first = model.System.Order - 1;
        var cycles = new CommonCycles(model);
        var beta = model.Beta.Slice(..model.System.Series, ..);
        var inverse = Lu.Of(Matrix.SideBySide(cycles.Cofeatures(cycles.MaxCofeatures), beta)).Inverse();
        var relations = RandomPart(model).Slice(first.., ..) * beta;
        return Split(model, first, relations * inverse.Slice(cycles.MaxCofeatures.., ..));
    }

    /// <summary>The shocks at the rows of the model's residuals.</summary>
    public static Matrix Shocks(Vecm model)
    {
        var impact = StructuralShocks.Of(model).Impact;
        return Lu.Of(impact).Solve(model.Residuals.Transpose()).Transpose();
    }

    private static TrendCycle Split(Vecm model, int first, Matrix cycle) =>
        new(first, model.System.Levels.Slice(first.., ..) - cycle, cycle);

    /// <summary>The levels less the path that the model follows without shocks.</summary>
    private static Matrix RandomPart(Vecm model)
    {
        RequireConvergence(model);

        var levels = model.System.Levels;
        var start = new Matrix(model.System.Order, levels.Columns);
        var noShocks = new Matrix(BurnInRows + levels.Rows, levels.Columns);
        var path = model.Continue(start, -BurnInRows, noShocks);
        return levels - path.Slice(^levels.Rows.., ..);
    }

    private static void RequireConvergence(Vecm model)
    {
        var longRun = StructuralShocks.Of(model).LongRun;
        var lastResponse = model.Responses(Matrix.Identity(model.System.Series), BurnInRows)[^1];
        var distance = Vectors.Norm((lastResponse - longRun).Data);
        if (distance <= 1e-3 * (1 + Vectors.Norm(longRun.Data)))
            return;

        throw new EstimationException(
            EstimationException.NoConvergence,
            $"With rank {model.Rank} the responses do not converge, so there is no trend: "
                + "the model has a further root at or beyond one."
        );
    }
}
