using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Indexes;

/// <summary>What became of a candidate for leading series.</summary>
internal enum LeadingVerdict
{
    Chosen,
    DoesNotLead,
    Coincident,
    SimilarToChosen,
    Surplus,
}

/// <summary>A candidate's Granger tests against each coincident series.</summary>
/// <param name="Causes">P-values that it does not cause them: lag lengths by coincident series.</param>
/// <param name="Correlation">Its largest absolute correlation with a coincident series in the same period.</param>
internal sealed record LeadingCandidate(double[] Values, Matrix Causes, double Correlation);

/// <summary>
/// Duarte, Issler and Spacov's screening of leading series. All series are stationary and share their rows; a candidate
/// may have NaN at its ends.
/// </summary>
/// <param name="Needed">How many coincident series a candidate must cause at every lag length.</param>
/// <param name="MaxCorrelation">Above this a candidate is coincident, or a repeat of one already chosen.</param>
internal sealed record LeadingScreen(
    IReadOnlyList<int> Lags,
    double Level,
    int Needed,
    double MaxCorrelation,
    int MaxChosen
)
{
    public LeadingCandidate Test(double[] candidate, Matrix coincident)
    {
        var pairs = new (double[] Cause, double[] Effect)[coincident.Columns];
        for (var series = 0; series < pairs.Length; series++)
            pairs[series] = Overlap(candidate, coincident.Column(series).ToArray());

        var causes = Matrix.Create(Lags.Count, pairs.Length, (lag, series) =>
            Granger.Test(pairs[series].Cause, pairs[series].Effect, Lags[lag]).P
        );
        return new(candidate, causes, pairs.Max(pair => Correlation(pair.Cause, pair.Effect)));
    }

    /// <summary>The lowest level at which the candidate would still pass.</summary>
    public double Evidence(LeadingCandidate candidate)
    {
        double LevelNeededAt(int lag) => candidate.Causes.Row(lag).Order().ElementAt(Needed - 1);
        return Enumerable.Range(0, Lags.Count).Max(LevelNeededAt);
    }

    /// <summary>
    /// Takes candidates in order of evidence, where the paper chose among those that pass by judgement.
    /// </summary>
    public LeadingVerdict[] Choose(IReadOnlyList<LeadingCandidate> candidates)
    {
        var verdicts = new LeadingVerdict[candidates.Count];
        var chosen = new List<LeadingCandidate>();
        foreach (var (index, candidate) in candidates.Index().OrderBy(entry => Evidence(entry.Item)))
        {
            verdicts[index] = Judge(candidate, chosen);
            if (verdicts[index] == LeadingVerdict.Chosen)
                chosen.Add(candidate);
        }

        return verdicts;
    }

    /// <summary>The rows at which both have a value.</summary>
    public static (double[] First, double[] Second) Overlap(double[] first, double[] second)
    {
        int[] rows = [.. Enumerable.Range(0, first.Length).Where(row => double.IsFinite(first[row] + second[row]))];
        return (Array.ConvertAll(rows, row => first[row]), Array.ConvertAll(rows, row => second[row]));
    }

    private LeadingVerdict Judge(LeadingCandidate candidate, List<LeadingCandidate> chosen)
    {
        if (Evidence(candidate) >= Level)
            return LeadingVerdict.DoesNotLead;
        if (candidate.Correlation > MaxCorrelation)
            return LeadingVerdict.Coincident;
        if (chosen.Exists(other => Correlation(candidate.Values, other.Values) > MaxCorrelation))
            return LeadingVerdict.SimilarToChosen;

        return chosen.Count == MaxChosen ? LeadingVerdict.Surplus : LeadingVerdict.Chosen;
    }

    private static double Correlation(double[] first, double[] second)
    {
        var (x, y) = Overlap(first, second);
        return x.Length > 2 ? Math.Abs(Autocorrelation.Cross(x, y, 0)[0]) : 0;
    }
}
