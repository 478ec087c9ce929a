using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Dating;

/// <summary>How often two recession indicators agree, with a test that they are independent.</summary>
/// <param name="Index">Harding and Pagan's index: the share of rows in the same phase.</param>
/// <param name="Expected">The index that independent cycles with these shares of recession would have.</param>
/// <param name="Test">Null when either indicator stays in one phase.</param>
internal sealed record Concordance(
    double Index,
    double Expected,
    (double Correlation, double Statistic, double P)? Test
)
{
    public static Concordance Of(double[] first, double[] second)
    {
        EstimationException.RequireRows(first.Length, 8, "Concordance");
        static double Agreement(double x, double y) => x * y + (1 - x) * (1 - y);
        var index = first.Zip(second, Agreement).Average();
        var expected = Agreement(first.Average(), second.Average());
        if (!DesignMatrix.Varies(first) || !DesignMatrix.Varies(second))
            return new(index, expected, null);

        // Phases persist, so the correlation's variance under independence is Bartlett's sum of products of the two autocorrelations.
        var lags = first.Length / 4;
        double[] own = Autocorrelation.Of(first, lags),
            other = Autocorrelation.Of(second, lags);
        var inflation =
            1
            + 2
                * Enumerable
                    .Range(1, lags)
                    .Sum(lag => Autocorrelation.BartlettWeight(lag, lags) * own[lag] * other[lag]);
        var correlation = Autocorrelation.Cross(first, second, 0)[0];
        var statistic = correlation * Math.Sqrt(first.Length / Math.Max(1, inflation));
        return new(index, expected, (correlation, statistic, Normal.TwoSided(statistic)));
    }
}
