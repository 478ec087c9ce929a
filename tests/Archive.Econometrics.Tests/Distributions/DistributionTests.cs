using Archive.Econometrics.Distributions;

namespace Archive.Econometrics.Tests.Distributions;

/// <summary>Expected values are from R 4.2's pnorm, pt, pchisq, pf and their quantile functions.</summary>
public class DistributionTests
{
    [Theory]
    [InlineData(-37, 5.7255712225245771e-300)]
    [InlineData(-8, 6.2209605742717849e-16)]
    [InlineData(-2.6, 0.0046611880237187476)]
    [InlineData(-2.4, 0.0081975359245961346)]
    [InlineData(-0.3, 0.38208857781104733)]
    [InlineData(0, 0.5)]
    [InlineData(1.96, 0.97500210485177963)]
    [InlineData(5, 0.99999971334842808)]
    public void The_normal_distribution_keeps_its_digits_in_both_tails(double x, double probability)
    {
        AssertClose(probability, Normal.Cdf(x));
        AssertClose(probability, Normal.Tail(-x));
    }

    [Fact]
    public void Normal_quantiles_and_logs_match_R()
    {
        AssertClose(-1805.013560680567, Normal.LogCdf(-60));
        AssertClose(-9.2623400897984052, Normal.Quantile(1e-20));
        AssertClose(-1.9599639845400538, Normal.Quantile(0.025));
        AssertClose(-0.25334710313579978, Normal.Quantile(0.4));
        AssertClose(3.0902323061678132, Normal.Quantile(0.999));
    }

    [Fact]
    public void Students_t_matches_R()
    {
        AssertClose(0.14146302812150899, StudentT.Cdf(-2.1, 1));
        AssertClose(0.87190195602798304, StudentT.Cdf(1.3, 4.5));
        AssertClose(8.8546914616324438e-17, StudentT.Tail(9, 200));
        AssertClose(2.3646242515927844, StudentT.Quantile(0.975, 7));
        AssertClose(-103.29946778041933, StudentT.Quantile(1e-6, 3));
    }

    [Fact]
    public void Chi_squared_and_F_match_R()
    {
        AssertClose(0.92636172987969723, ChiSquared.Cdf(3.2, 1));
        AssertClose(1.4955969722726268e-41, ChiSquared.Tail(300, 40));
        AssertClose(0.13087593425431157, ChiSquared.Cdf(950, 1000));
        AssertClose(21.026069817483062, ChiSquared.Quantile(0.95, 12));
        AssertClose(0.0002210223558667826, ChiSquared.Quantile(1e-5, 2.5));
        AssertClose(0.92674564798205006, FisherF.Cdf(2.5, 3, 40));
        AssertClose(1.2295614638318417e-32, FisherF.Tail(60, 4, 189));
        AssertClose(2.8099961745295952, FisherF.Quantile(0.95, 5, 17));
    }

    [Fact]
    public void Infinite_statistics_have_certain_probabilities()
    {
        Assert.Equal(1, Normal.Cdf(double.PositiveInfinity));
        Assert.Equal(0, Normal.Cdf(double.NegativeInfinity));
        Assert.Equal(0, StudentT.TwoSided(double.NegativeInfinity, 3));
        Assert.Equal(0, ChiSquared.Tail(double.PositiveInfinity, 2));
    }

    [Fact]
    public void NaN_stays_NaN()
    {
        Assert.Equal(double.NaN, Normal.Cdf(double.NaN));
        Assert.Equal(double.NaN, StudentT.Cdf(double.NaN, 3));
        Assert.Equal(double.NaN, ChiSquared.Tail(double.NaN, 2));
    }

    [Fact]
    public void A_probability_of_one_has_no_quantile() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Normal.Quantile(1));

    private static void AssertClose(double expected, double actual) =>
        Assert.Equal(expected, actual, tolerance: 1e-11 * Math.Abs(expected));
}
