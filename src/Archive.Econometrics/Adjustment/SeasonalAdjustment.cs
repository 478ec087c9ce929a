using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Adjustment;

/// <summary>Classical additive seasonal adjustment by moving averages. NaN is a gap, and stays one.</summary>
/// <param name="Figure">The effect of each season, summing to zero, starting with the season of the first row.</param>
/// <param name="Trend">
/// The centred moving average over a year; NaN where that reaches past an end or over a gap.
/// </param>
internal sealed record SeasonalAdjustment(double[] Figure, double[] Trend, double[] Adjusted)
{
    private const double SignificanceLevel = 0.01;

    /// <param name="period">Rows in a year.</param>
    public static SeasonalAdjustment Of(double[] series, int period)
    {
        EstimationException.RequireRows(series.Count(double.IsFinite), 2 * period, "Seasonal adjustment");

        double[] trend = [.. series.Select((_, row) => CentredAverage(series, row, period))];
        var deviations = BySeason(Vectors.Subtract(series, trend), period);
        if (deviations.Any(season => season.Length == 0))
            throw new EstimationException(
                EstimationException.TooFewRows,
                "Seasonal adjustment needs each season once with half a year on both sides, and gaps prevent that."
            );

        var figure = Vectors.Centre(Array.ConvertAll(deviations, season => Vectors.Mean(season)));
        double[] adjusted = [.. series.Select((value, row) => value - figure[row % period])];
        return new(figure, trend, adjusted);
    }

    /// <summary>The F test that the series' changes have the same mean in every season.</summary>
    public static TestResult Test(double[] series, int period)
    {
        double[] changes = [.. series.Skip(1).Zip(series, (now, before) => now - before)];
        double[] known = [.. changes.Where(double.IsFinite)];
        var usableRows = series.Length == 0 ? 0 : known.Length + 1;
        EstimationException.RequireRows(usableRows, 2 * period, "The test of seasonality");

        var totalSquares = Vectors.SumOfSquares(Vectors.Centre(known));
        var withinSquares = BySeason(changes, period).Sum(season => Vectors.SumOfSquares(Vectors.Centre(season)));
        var betweenDegrees = period - 1;
        var withinDegrees = known.Length - period;

        // The floors keep the statistic finite for an exact pattern, and at zero for a straight line.
        var rounding = 1e-24 * Vectors.SumOfSquares([.. series.Where(double.IsFinite)]);
        var betweenVariance = (totalSquares - withinSquares) / betweenDegrees;
        var withinVariance = Math.Max(withinSquares, 1e-16 * totalSquares) / withinDegrees;
        var statistic = totalSquares <= rounding ? 0 : betweenVariance / withinVariance;
        return TestResult.OfF(statistic, betweenDegrees, withinDegrees);
    }

    /// <summary>
    /// The adjusted series if it is long enough to tell and seasonal at the 1% level; else the same array.
    /// </summary>
    public static double[] IfSeasonal(double[] series, int period)
    {
        try
        {
            var isSeasonal = period > 1 && Test(series, period).P < SignificanceLevel;
            return isSeasonal ? Of(series, period).Adjusted : series;
        }
        catch (EstimationException failure) when (failure.Code == EstimationException.TooFewRows)
        {
            return series;
        }
    }

    private static double CentredAverage(double[] series, int row, int period)
    {
        var half = period / 2;
        if (row < half || row + half >= series.Length)
            return double.NaN;

        var sum = Vectors.Sum(series.AsSpan(row - half, 2 * half + 1));

        // An even period is centred by halving the weights at its two ends.
        if (period % 2 == 0)
            sum -= 0.5 * (series[row - half] + series[row + half]);

        return sum / period;
    }

    private static double[][] BySeason(double[] values, int period)
    {
        var seasons = new double[period][];
        for (var season = 0; season < period; season++)
            seasons[season] = [.. values.Where((value, row) => row % period == season && double.IsFinite(value))];

        return seasons;
    }
}
