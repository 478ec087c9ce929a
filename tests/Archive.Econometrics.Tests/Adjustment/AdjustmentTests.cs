using Archive.Econometrics.Adjustment;

namespace Archive.Econometrics.Tests.Adjustment;

public class AdjustmentTests
{
    [Theory]
    [InlineData("seasonal_monthly")]
    [InlineData("seasonal_quarterly")]
    public void Seasonal_adjustment_matches_R(string name)
    {
        var reference = Reference.Load(name);

        var adjustment = SeasonalAdjustment.Of(reference.Column("y"), reference.Integer("period"));

        reference.Check("figure", adjustment.Figure);
        reference.Check("trend", adjustment.Trend);
        reference.Check("adjusted", adjustment.Adjusted);
    }

    [Fact]
    public void A_pattern_is_taken_off_a_line_across_a_gap()
    {
        double[] pattern = [3, -1, -4, 2];
        var line = LineWithGap();
        double[] seasonal = [.. line.Select((value, t) => value + pattern[t % 4])];

        var adjusted = SeasonalAdjustment.IfSeasonal(seasonal, 4);

        Assert.Equal(line.Length, adjusted.Length);
        Assert.All(line.Zip(adjusted), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
    }

    [Fact]
    public void A_plain_line_is_left_alone()
    {
        var line = LineWithGap();

        Assert.Same(line, SeasonalAdjustment.IfSeasonal(line, 4));
    }

    [Fact]
    public void An_outlier_becomes_the_median_of_the_five_values_before_it()
    {
        var treated = Outliers.Replace([9, 1, 2, double.NaN, 3, 4, 5, 500, 2]);

        Assert.Equal([9, 1, 2, double.NaN, 3, 4, 5, 3, 2], treated);
    }

    [Fact]
    public void A_rate_that_seldom_moves_has_no_outliers() => Assert.Empty(Outliers.Find([0, 0, 0, 0, 0, 0, 0, 0.25]));

    private static double[] LineWithGap() => [.. Enumerable.Range(0, 24).Select(t => t == 10 ? double.NaN : 0.3 * t)];
}
