using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Indexes;

/// <summary>
/// The fit of the coincident series' growth on its past at one lag length and one rank, by Vahid and Issler's criteria.
/// </summary>
internal sealed record ReducedRankFit(int Lags, int Rank, double LogUnexplained, int Parameters, int Rows)
{
    public double Value(Criterion criterion) => criterion.Of(LogUnexplained, Parameters, Rows);
}

/// <summary>
/// Finds the basic cycles of coincident series: the combinations of their growth that the past predicts. All three
/// matrices have the same rows.
/// </summary>
/// <param name="leading">Stationary leading series, which enter by their lags.</param>
/// <param name="corrections">The cointegrating relations, already lagged once.</param>
internal sealed class BasicCycles(Matrix growth, Matrix leading, Matrix corrections)
{
    private const int DiagnosticLags = 12;
    private const double DiagnosticLevel = 0.01;

    public Matrix Growth => growth;

    /// <summary>The information set for the rows from <paramref name="first"/> on.</summary>
    public Matrix Past(int lags, int first) =>
        Matrix.SideBySide(
            corrections.Slice(first.., ..),
            DesignMatrix.Lags(Matrix.SideBySide(growth, leading), lags, first)
        );

    /// <summary>Its rows are those from <paramref name="lags"/> on.</summary>
    public CanonicalCorrelation Canonical(int lags) => Canonical(lags, lags);

    /// <summary>
    /// Every rank at every lag length up to <paramref name="maxLags"/>, or to the longest that leaves three rows for
    /// each regressor.
    /// </summary>
    public ReducedRankFit[] Compare(int maxLags)
    {
        var rowsPerLag = 3 * (growth.Columns + leading.Columns) + 1;
        var longest = Math.Clamp(growth.Rows / rowsPerLag, 1, maxLags);

        var fits = new List<ReducedRankFit>();
        for (var lags = 1; lags <= longest; lags++)
        {
            var canonical = Canonical(lags, first: longest);
            for (var rank = 1; rank <= growth.Columns; rank++)
            {
                var parameters = rank * (growth.Columns - rank + canonical.Predictors);
                fits.Add(new(lags, rank, canonical.LogUnexplained(..rank), parameters, growth.Rows - longest));
            }
        }

        return [.. fits];
    }

    /// <summary>
    /// The criterion's lag length, raised as in the paper to the first that leaves no autocorrelation (Ljung-Box at
    /// 1%), if any does.
    /// </summary>
    public int ChooseLags(ReducedRankFit[] fits, Criterion criterion)
    {
        var best = fits.MinBy(fit => fit.Value(criterion))!.Lags;
        for (var lags = best; lags <= fits[^1].Lags; lags++)
        {
            if (LeavesNoAutocorrelation(lags))
                return lags;
        }

        return best;
    }

    private bool LeavesNoAutocorrelation(int lags)
    {
        var regressors = DesignMatrix.WithConstant(Past(lags, lags));
        var residuals = Qr.Of(regressors).Residuals(growth.Slice(lags.., ..));
        var testedLags = Math.Min(DiagnosticLags, residuals.Rows / 2);
        bool IsWhite(int series) => Autocorrelation.LjungBox(residuals.Column(series), testedLags).P >= DiagnosticLevel;
        return Enumerable.Range(0, growth.Columns).All(IsWhite);
    }

    private CanonicalCorrelation Canonical(int lags, int first)
    {
        EstimationException.RequireRows(growth.Rows, first + 2, $"A model of order {first}");
        return CanonicalCorrelation.Of(growth.Slice(first.., ..), Past(lags, first));
    }
}
