using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Indexes;

/// <summary>The fit of the coincident series' growth on its past at one lag length and one rank, by Vahid and Issler's criteria.</summary>
internal sealed record ReducedRankFit(int Lags, int Rank, double LogUnexplained, int Parameters, int Rows)
{
    public double Value(Criterion criterion) => criterion.Of(LogUnexplained, Parameters, Rows);
}

/// <summary>
/// Finds the basic cycles of coincident series: the combinations of their growth that the past predicts. All three matrices have the same rows.
/// </summary>
/// <param name="leading">Stationary leading series, which enter by their lags.</param>
/// <param name="corrections">The cointegrating relations, already lagged once.</param>
internal sealed class BasicCycles(Matrix growth, Matrix leading, Matrix corrections)
{
    private const int DiagnosticLags = 12;

    public Matrix Growth => growth;

    /// <summary>The information set for the rows from <paramref name="first"/> on.</summary>
    public Matrix Past(int lags, int first) =>
        Matrix.SideBySide(
            corrections.Slice(first.., ..),
            DesignMatrix.Lags(Matrix.SideBySide(growth, leading), lags, first)
        );

    /// <summary>Its rows are those from <paramref name="lags"/> on.</summary>
    public CanonicalCorrelation Canonical(int lags) => Canonical(lags, lags);

    /// <summary>Every rank at every lag length up to <paramref name="mostLags"/>, or to the longest that leaves three rows for each regressor.</summary>
    public ReducedRankFit[] Compare(int mostLags)
    {
        var most = Math.Clamp(growth.Rows / (3 * (growth.Columns + leading.Columns) + 1), 1, mostLags);
        return
        [
            .. from lags in Enumerable.Range(1, most)
            let canonical = Canonical(lags, most)
            from rank in Enumerable.Range(1, growth.Columns)
            select new ReducedRankFit(
                lags,
                rank,
                canonical.LogUnexplained(..rank),
                rank * (growth.Columns - rank + canonical.Predictors),
                growth.Rows - most
            ),
        ];
    }

    /// <summary>The criterion's lag length, raised as in the paper to the first that leaves no autocorrelation (Ljung-Box at 1%), if any does.</summary>
    public int ChooseLags(ReducedRankFit[] fits, Criterion criterion)
    {
        var best = fits.MinBy(fit => fit.Value(criterion))!.Lags;
        return Enumerable.Range(best, fits[^1].Lags - best + 1).FirstOrDefault(LeavesNoAutocorrelation, best);
    }

    private bool LeavesNoAutocorrelation(int lags)
    {
        var residuals = Qr.Of(DesignMatrix.WithConstant(Past(lags, lags))).Residuals(growth.Slice(lags.., ..));
        return Enumerable
            .Range(0, growth.Columns)
            .All(series =>
                Autocorrelation.LjungBox(residuals.Column(series), Math.Min(DiagnosticLags, residuals.Rows / 2)).P
                >= 0.01
            );
    }

    private CanonicalCorrelation Canonical(int lags, int first)
    {
        EstimationException.RequireRows(growth.Rows, first + 2, $"A model of order {first}");
        return CanonicalCorrelation.Of(growth.Slice(first.., ..), Past(lags, first));
    }
}
