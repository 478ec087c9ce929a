using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Cointegration;

/// <summary>Johansen's five cases. A restricted term enters only through the cointegrating relations.</summary>
internal enum JohansenCase
{
    None,
    RestrictedConstant,
    Constant,
    RestrictedTrend,
    Trend,
}

/// <summary>
/// The deterministic part of an error-correction model, defined at any row, so that it extends to forecasts.
/// </summary>
internal sealed record DeterministicTerms(JohansenCase Case)
{
    /// <summary>Rows in a year, for centred seasonal dummies; 1 for none.</summary>
    public int Seasons { get; init; } = 1;

    /// <summary>The first row of each new regime, as in Johansen, Mosconi and Nielsen (2000).</summary>
    public IReadOnlyList<int> Breaks { get; init; } = [];

    /// <summary>Whether a break changes the slope of the trend as well as the level.</summary>
    public bool BreaksTrend { get; init; }

    /// <summary>The terms inside the cointegrating relations, for so many rows from <paramref name="first"/>.</summary>
    public Matrix Restricted(int first, int rows)
    {
        var terms = new List<Func<int, double>>();
        if (Case == JohansenCase.RestrictedConstant)
            terms.Add(_ => 1);
        if (Case == JohansenCase.RestrictedTrend)
            terms.Add(t => t);

        foreach (var row in Breaks)
        {
            if (BreaksTrend)
                terms.Add(t => Math.Max(0, t - row));
            else
                terms.Add(t => t > row ? 1 : 0);
        }

        return Evaluate(terms, first, rows);
    }

    /// <summary>
    /// The other terms. Each break has a pulse for each of its first <paramref name="order"/> rows, which conditions on
    /// them.
    /// </summary>
    public Matrix Unrestricted(int first, int rows, int order)
    {
        var terms = new List<Func<int, double>>();
        if (Case >= JohansenCase.Constant)
            terms.Add(_ => 1);
        if (Case == JohansenCase.Trend)
            terms.Add(t => t);

        // Seasonal dummies, centred so that they sum to zero over a year.
        foreach (var season in Enumerable.Range(0, Seasons - 1))
            terms.Add(t => ((t - season) % Seasons == 0 ? 1 : 0) - 1.0 / Seasons);

        foreach (var row in Breaks)
        {
            if (BreaksTrend)
                terms.Add(t => t >= row + order ? 1 : 0);
            foreach (var pulse in Enumerable.Range(row, order))
                terms.Add(t => t == pulse ? 1 : 0);
        }

        return Evaluate(terms, first, rows);
    }

    /// <summary>The highest order that leaves every regime two rows beyond those it is conditioned on.</summary>
    public int HighestOrder(int rows)
    {
        int[] edges = [0, .. Breaks.Order(), rows];
        var shortestRegime = edges.Zip(edges.Skip(1), (start, end) => end - start).Min();
        return shortestRegime - 2;
    }

    private static Matrix Evaluate(List<Func<int, double>> terms, int first, int rows) =>
        Matrix.Create(rows, terms.Count, (row, term) => terms[term](first + row));
}
