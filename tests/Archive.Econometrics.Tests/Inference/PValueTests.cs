using Archive.Econometrics.Distributions;
using Archive.Econometrics.Inference;

namespace Archive.Econometrics.Tests.Inference;

/// <summary>Our own distributions and MathNet's share no code, so each is a second opinion on the other.</summary>
public class PValueTests
{
    // None is smaller than 1e-7, since MathNet takes a chi-squared statistic below about 1e-15 for zero.
    private static readonly double[] Statistics = [0, 1e-7, 0.01, 0.3, 0.99, 1, 1.7, 2.5, 3.3, 5, 8, 13, 21, 35];

    [Fact]
    public void Normal_tails_agree_down_to_the_smallest() => Assert.All(Statistics, z =>
        {
            AssertClose(PValue.NormalUpperTail(z), Normal.Tail(z));
            AssertClose(PValue.NormalUpperTail(-z), Normal.Tail(-z));
        });

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(29)]
    [InlineData(700)]
    [InlineData(10_000)]
    public void Student_tails_agree_down_to_the_smallest(double degrees) =>
        Assert.All(Statistics, t => AssertClose(PValue.StudentTwoSided(t, degrees), StudentT.TwoSided(t, degrees)));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7.5)]
    [InlineData(120)]
    public void Chi_squared_tails_agree_down_to_the_smallest(double degrees) =>
        Assert.All(Statistics, root =>
            AssertClose(PValue.ChiSquaredUpperTail(root * root, degrees), ChiSquared.Tail(root * root, degrees))
        );

    [Theory]
    [InlineData(double.PositiveInfinity, 0)]
    [InlineData(1e300, 0)]
    [InlineData(double.NaN, double.NaN)]
    public void Extreme_statistics_throw_nothing(double statistic, double expected)
    {
        Assert.Equal(expected, PValue.NormalUpperTail(statistic));
        Assert.Equal(expected, PValue.StudentTwoSided(statistic, 5));
        Assert.Equal(expected, PValue.ChiSquaredUpperTail(statistic, 2));
    }

    private static void AssertClose(double mathNet, double ours)
    {
        Assert.InRange(mathNet, double.Epsilon, 1);
        Assert.Equal(mathNet, ours, tolerance: 1e-10 * mathNet);
    }
}
