using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Dating;

/// <summary>Dates the peaks and troughs in the level of a series.</summary>
internal static class BryBoschan
{
    private const double OutlierDeviations = 3.5;
    private const int MaxDominance = 6;

    /// <summary>The monthly procedure: turns of a twelve-month average, moved step by step to less smooth curves and at last to the series itself.</summary>
    public static List<TurningPoint> Monthly(double[] series, DatingRules rules)
    {
        Require(series, rules);
        var corrected = WithoutOutliers(series);
        double[] yearly = Smoothing.Average(corrected, 12),
            spencer = Smoothing.Spencer(corrected);
        var turns = new Censoring(yearly, rules).Alternate(LocalExtremes(yearly, rules.Window));

        var onSpencer = new Censoring(spencer, rules);
        turns = onSpencer.WithoutShortCycles(onSpencer.Alternate(Move(turns, spencer, rules.Window)));

        var dominance = MonthsOfCyclicalDominance(series);
        var shortAverage = Smoothing.Average(series, dominance);
        turns = new Censoring(shortAverage, rules).Alternate(Move(turns, shortAverage, rules.Window));
        return new Censoring(series, rules).Apply(Move(turns, series, Math.Max(4, dominance)));
    }

    /// <summary>Harding and Pagan's form for quarterly and annual series, which need no smoothing.</summary>
    public static List<TurningPoint> Unsmoothed(double[] series, DatingRules rules)
    {
        Require(series, rules);
        return new Censoring(series, rules).Apply(LocalExtremes(series, rules.Window));
    }

    /// <summary>The shortest span, up to six, over which the Spencer curve moves more in absolute value than the irregular part does.</summary>
    public static int MonthsOfCyclicalDominance(double[] series)
    {
        var regular = Smoothing.Spencer(series);
        var irregular = Vectors.Subtract(series, regular);
        static double Movement(double[] values, int span) =>
            values.Zip(values.Skip(span), (before, after) => Math.Abs(after - before)).Sum();
        return Enumerable
            .Range(1, MaxDominance)
            .FirstOrDefault(span => Movement(irregular, span) < Movement(regular, span), MaxDominance);
    }

    private static void Require(double[] series, DatingRules rules)
    {
        EstimationException.RequireRows(
            series.Length,
            Math.Max(5, 2 * Math.Max(rules.Window, rules.Ends) + 1),
            "Dating turning points"
        );
        DesignMatrix.RequireVarying(series);
    }

    private static double[] WithoutOutliers(double[] series)
    {
        var spencer = Smoothing.Spencer(series);
        var irregular = Vectors.Centre(Vectors.Subtract(series, spencer));
        var limit = OutlierDeviations * Math.Sqrt(Vectors.Variance(irregular));
        return [.. series.Select((value, row) => Math.Abs(irregular[row]) > limit ? spencer[row] : value)];
    }

    /// <summary>On a flat top or bottom the turn is the last row, as at the NBER.</summary>
    private static IEnumerable<TurningPoint> LocalExtremes(double[] series, int window) =>
        from row in Enumerable.Range(window, series.Length - 2 * window)
        from isPeak in (bool[])[true, false]
        let turn = new TurningPoint(row, isPeak)
        where Extreme(turn, series, window) == turn
        select turn;

    private static IEnumerable<TurningPoint> Move(List<TurningPoint> turns, double[] series, int window) =>
        turns.Select(turn => Extreme(turn, series, window));

    private static TurningPoint Extreme(TurningPoint near, double[] series, int window)
    {
        var best = near with { Row = Math.Max(0, near.Row - window) };
        for (var row = best.Row + 1; row <= Math.Min(series.Length - 1, near.Row + window); row++)
        {
            if ((near with { Row = row }).Height(series) >= best.Height(series))
                best = near with { Row = row };
        }
        return best;
    }
}
