using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Preparation;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Tests;

public sealed class PreparationTests
{
    private static readonly Observations Quarters = Observations.Of(TimePeriod.Quarter(2020, 1), 50, 60, 80, 100, 110);

    public static TheoryData<string, double> NewestQuarter =>
        new()
        {
            { "lin", 110 },
            { "chg", 10 },
            { "ch1", 60 },
            { "pch", 10 },
            { "pc1", 120 },
            { "pca", 46.41 },
            { "cch", 100 * Math.Log(1.1) },
            { "cca", 400 * Math.Log(1.1) },
            { "log", Math.Log(110) },
            { "1", 110 },
            { "2", 10 },
            { "3", -10 },
            { "4", Math.Log(110) },
            { "5", Math.Log(1.1) },
            { "6", Math.Log(1.1 / 1.25) },
            { "7", -0.15 },
        };

    [Theory, MemberData(nameof(NewestQuarter))]
    public void Each_transform_follows_its_formula(string code, double expected)
    {
        var transformed = Transforms.Apply(Quarters, code);

        Assert.Equal(expected, transformed[TimePeriod.Quarter(2021, 1)], 1e-11);
    }

    [Fact]
    public void Lags_go_by_the_calendar_and_undefined_results_are_missing()
    {
        var nan = double.NaN;
        var months = Observations.Of(TimePeriod.Month(2020, 1), 1, nan, 2, 0, 3);
        var days = Observations.Of(TimePeriod.Day(2020, 5, 29), 1, nan, nan, 5);
        var years = Observations.Of(TimePeriod.Year(2020), 1, 0, -1);

        Assert.Equal([nan, nan, nan, -100, nan], Values(Transforms.Apply(months, "pch")));
        Assert.Equal([nan, nan, nan, 4], Values(Transforms.Apply(days, "chg")));
        Assert.Equal([0, nan, nan], Values(Transforms.Apply(years, "log")));
    }

    [Theory]
    [InlineData("avg", 3.0, 5.0)]
    [InlineData("sum", 9.0, 10.0)]
    [InlineData("eop", 4.0, 6.0)]
    public void Conversion_skips_gaps_inside_and_leaves_incomplete_ends_missing(
        string aggregation,
        double second,
        double third
    )
    {
        var months = Observations.Of(TimePeriod.Month(2020, 3), 1, 2, 3, 4, 4, 6, double.NaN, 7, 8);

        var quarters = FrequencyConversion.Convert(
            months,
            Frequency.Quarterly,
            FrequencyConversion.ParseAggregation(aggregation)
        );

        Assert.Equal([double.NaN, second, third, double.NaN], Values(quarters));
    }

    [Fact]
    public void Conversion_to_a_higher_frequency_is_refused() =>
        Assert.Throws<RefusalException>(() => FrequencyConversion.Convert(Quarters, Frequency.Monthly));

    [Theory]
    [InlineData(0, false, "transform 1 by ADF")]
    [InlineData(1, false, "transform 2 by ADF")]
    [InlineData(2, false, "transform 3 by ADF")]
    [InlineData(1, true, "transform 5 by ADF")]
    [InlineData(2, true, "transform 6 by ADF")]
    public void The_ADF_step_undoes_the_integration_that_made_the_series(int order, bool exponential, string expected)
    {
        var rng = new Rng(1);
        var drift = order == 1 && exponential ? 1 : 0;
        double[] x = [.. Enumerable.Range(0, 240).Select(_ => 0.002 * (rng.NextNormal() + drift))];
        for (var sums = 0; sums < order; sums++)
        {
            for (var t = 1; t < x.Length; t++)
                x[t] += x[t - 1];
        }

        var mean = x.Average();
        var series = Array.ConvertAll(x, value => exponential ? Math.Exp(value) : value - mean);

        var prepared = Prepare("kind = \"stationary\"", series);

        Assert.Equal(expected, prepared.Description);
    }

    [Fact]
    public void Seasonal_adjustment_leaves_the_trend_of_an_exact_pattern()
    {
        double[] trend = [.. Enumerable.Range(0, 60).Select(t => 10 + 0.5 * t)];
        double[] seasonal = [.. trend.Select((value, t) => value + t % 12 - 5.5)];

        var adjusted = Prepare("kind = \"seasonal\"", seasonal);
        var untouched = Prepare("kind = \"seasonal\"", trend);

        Assert.Equal(trend, Values(adjusted.Values), (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.Equal("", untouched.Description);
    }

    [Fact]
    public void An_outlier_becomes_the_median_of_the_five_before_it()
    {
        var prepared = Prepare("kind = \"outliers\"", 1, 2, 3, 4, 5, 500, 2, 1);

        Assert.Equal([1, 2, 3, 4, 5, 3, 2, 1], Values(prepared.Values));
    }

    [Theory]
    [InlineData("by = \"prices\"")]
    [InlineData("by = \"rates\"\nrate = true")]
    public void Deflating_gives_the_prices_of_the_newest_month(string settings)
    {
        var prepared = Prepare($"kind = \"deflate\"\n{settings}", 10, 10, 10, 10);

        Assert.Equal([40, 20, 10, double.NaN], Values(prepared.Values));
    }

    [Fact]
    public void A_quarter_to_date_is_kept_on_request()
    {
        var prepared = Prepare("kind = \"frequency\"\nto = \"quarterly\"\nso_far = true", 1, 2, 3, 4, 5);

        Assert.Equal([2, 4.5], Values(prepared.Values));
    }

    [Fact]
    public void Steps_apply_in_order_to_the_series_that_they_name()
    {
        const string Steps = """
            kind = "frequency"
            to = "quarterly"
            by = "sum"
            [[prepare]]
            kind = "transform"
            code = "chg"
            series = "x*"
            [[prepare]]
            kind = "transform"
            code = 4
            except = "x"
            """;

        var prepared = Prepare(Steps, 1, 2, 3, 4, 5, 6);

        Assert.Equal([double.NaN, 9], Values(prepared.Values));
    }

    private static PreparedSeries Prepare(string step, params double[] x)
    {
        var lab = new Lab().Publish(
            "toy",
            "2020-05-01",
            Lab.Series("y", "2000-01", 1),
            Lab.Series("x", "2000-01", x),
            Lab.Series("prices", "2000-01", 1, 2, 4),
            Lab.Series("rates", "2000-01", 7, 100, 100)
        );
        return SampleTests.SampleAt(lab, "2020-05-31", $"[[prepare]]\n{step}").Prepared(new("toy", "x"));
    }

    private static IEnumerable<double> Values(Observations series) => series.Rows().Select(row => row.Value);
}
