using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Dating;

/// <summary>The correlation of two recession indicators, and the two-sided test that it is zero.</summary>
internal readonly record struct ConcordanceTest(double Correlation, double Statistic, double P);

/// <summary>How often two recession indicators agree, with a test that they are independent.</summary>
/// <param name="Index">Harding and Pagan's index: the share of rows in the same phase.</param>
/// <param name="Expected">The index that independent cycles with these shares of recession would have.</param>
/// <param name="Test">Null when either indicator stays in one phase.</param>
internal sealed record Concordance(double Index, double Expected, ConcordanceTest? Test)
{
    public static Concordance Of(double[] first, double[] second)
    {
        EstimationException.RequireRows(first.Length, 8, "Concordance");

        var index = first.Zip(second, Agreement).Average();
        var expected = Agreement(first.Average(), second.Average());
        var bothVary = DesignMatrix.Varies(first) && DesignMatrix.Varies(second);
        return new(index, expected, bothVary ? TestIndependence(first, second) : null);
    }

    private static double Agreement(double x, double y) => x * y + (1 - x) * (1 - y);

    /// <summary>
    /// Phases persist, so the correlation's variance under independence is Bartlett's sum of products of the two
    /// autocorrelations.
    /// </summary>
    private static ConcordanceTest TestIndependence(double[] first, double[] second)
    {
        var lags = first.Length / 4;
        var ofFirst = Autocorrelation.Of(first, lags);
        var ofSecond = Autocorrelation.Of(second, lags);
        var products = 0.0;
        for (var lag = 1; lag <= lags; lag++)
            products += Autocorrelation.BartlettWeight(lag, lags) * ofFirst[lag] * ofSecond[lag];

        var inflation = Math.Max(1, 1 + 2 * products);
        var correlation = Autocorrelation.Cross(first, second, 0)[0];
        var statistic = correlation * Math.Sqrt(first.Length / inflation);
        return new(correlation, statistic, Normal.TwoSided(statistic));
    }
}
