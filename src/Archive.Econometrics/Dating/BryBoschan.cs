using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Dating;

/// <summary>Dates the peaks and troughs in the level of a series.</summary>
internal static class BryBoschan
{
    private const double OutlierDeviations = 3.5;
    private const int MaxDominance = 6;

    /// <summary>
    /// The monthly procedure: turns of a twelve-month average, moved step by step to less smooth curves and at last to
    /// the series itself.
    /// </summary>
    public static List<TurningPoint> Monthly(double[] series, DatingRules rules)
    {
        RequireDatable(series, rules);

        var corrected = WithoutOutliers(series);
        var yearly = Smoothing.Average(corrected, 12);
        var turns = new Censoring(yearly, rules).Alternate(LocalExtremes(yearly, rules.Window));

        var spencer = Smoothing.Spencer(corrected);
        var onSpencer = new Censoring(spencer, rules);
        turns = onSpencer.Alternate(MoveToExtremes(turns, spencer, rules.Window));
        turns = onSpencer.WithoutShortCycles(turns);

        var dominance = MonthsOfCyclicalDominance(series);
        var shortAverage = Smoothing.Average(series, dominance);
        turns = new Censoring(shortAverage, rules).Alternate(MoveToExtremes(turns, shortAverage, rules.Window));

        return new Censoring(series, rules).Apply(MoveToExtremes(turns, series, Math.Max(4, dominance)));
    }

    /// <summary>Harding and Pagan's form for quarterly and annual series, which need no smoothing.</summary>
    public static List<TurningPoint> Unsmoothed(double[] series, DatingRules rules)
    {
        RequireDatable(series, rules);
        return new Censoring(series, rules).Apply(LocalExtremes(series, rules.Window));
    }

    /// <summary>
    /// The shortest span, up to six, over which the Spencer curve moves more in absolute value than the irregular part
    /// does.
    /// </summary>
    public static int MonthsOfCyclicalDominance(double[] series)
    {
        var regular = Smoothing.Spencer(series);
        var irregular = Vectors.Subtract(series, regular);
        for (var span = 1; span < MaxDominance; span++)
        {
            if (Movement(irregular, span) < Movement(regular, span))
                return span;
        }

        return MaxDominance;
    }

    private static double Movement(double[] values, int span) =>
        values.Zip(values.Skip(span), (before, after) => Math.Abs(after - before)).Sum();

    private static void RequireDatable(double[] series, DatingRules rules)
    {
        var minRows = Math.Max(5, 2 * Math.Max(rules.Window, rules.Ends) + 1);
        EstimationException.RequireRows(series.Length, minRows, "Dating turning points");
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
    private static IEnumerable<TurningPoint> LocalExtremes(double[] series, int window)
    {
        for (var row = window; row < series.Length - window; row++)
        {
            var peak = new TurningPoint(row, IsPeak: true);
            if (ExtremeNear(peak, series, window) == peak)
                yield return peak;

            var trough = new TurningPoint(row, IsPeak: false);
            if (ExtremeNear(trough, series, window) == trough)
                yield return trough;
        }
    }

    private static IEnumerable<TurningPoint> MoveToExtremes(List<TurningPoint> turns, double[] series, int window) =>
        turns.Select(turn => ExtremeNear(turn, series, window));

    private static TurningPoint ExtremeNear(TurningPoint turn, double[] series, int window)
    {
        var firstRow = Math.Max(0, turn.Row - window);
        var lastRow = Math.Min(series.Length - 1, turn.Row + window);
        var best = turn with { Row = firstRow };
        for (var row = firstRow + 1; row <= lastRow; row++)
        {
            var candidate = turn with { Row = row };
            if (candidate.Height(series) >= best.Height(series))
                best = candidate;
        }

        return best;
    }
}
