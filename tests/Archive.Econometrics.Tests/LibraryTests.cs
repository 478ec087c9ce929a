using Archive.Econometrics.Library;

namespace Archive.Econometrics.Tests;

/// <summary>That the public functions hand their arguments to the right estimators, whose own tests go deeper.</summary>
public class LibraryTests
{
    [Fact]
    public void Regressions_and_tests_match_their_peers()
    {
        var ols = Reference.Load("ols");
        var fit = Estimate.LeastSquares(
            [ols.Column("ddpi"), ols.Column("realint"), ols.Column("unemp")],
            ols.Column("dcons"),
            neweyWestLags: 4
        );
        ols.Check("coefficients", fit.Coefficients);
        ols.Check("se/newey_west_4", fit.StandardErrors);

        var roots = Reference.Load("unit_root");
        roots.Check(
            "lgdp/adf/ct/statistic",
            Hypothesis.UnitRoot(roots.Column("lgdp"), withTrend: true, lags: 4).Statistic
        );
        var granger = Reference.Load("granger");
        granger.Check(
            "tests/0/f",
            Hypothesis.NoGrangerCause(granger.Column("dcons"), granger.Column("dgdp"), lags: 1).Statistic
        );
    }

    [Fact]
    public void Components_and_adjustments_match_their_peers()
    {
        var pca = Reference.Load("pca");
        var components = Estimate.Components([.. pca.Names[1..].Select(pca.Column)], count: 2);
        pca.Close(pca.Vector("eigenvalues")[..2], components.Eigenvalues);
        pca.Close(pca.Table("scores").Column(1).ToArray(), components.Scores[1]);

        var seasons = Reference.Load("seasonal_quarterly");
        seasons.Check("adjusted", Estimate.SeasonallyAdjusted(seasons.Column("y"), periodsPerYear: 4));
        var totals = Reference.Load("disaggregation_sum");
        totals.Check(
            "chow_lin_ml/series",
            Estimate.Disaggregated(
                [.. totals.Column("low").Where(double.IsFinite)],
                [totals.Column("exports")],
                periods: 4
            ),
            abs: 1e-4
        );
    }

    [Fact]
    public void Simulated_structure_is_recovered()
    {
        var random = new Random(1);
        double[] Noise(double size) => [.. Enumerable.Range(0, 200).Select(_ => size * (random.NextDouble() - 0.5))];
        double[] Plus(double[] series, double noise) =>
            [.. series.Zip(Noise(noise), (signal, error) => signal + error)];
        double[][] columns = [Noise(2), Noise(2), Noise(2)];
        var target = Plus([.. columns[1].Select(value => 1 + 3 * value)], 0.1);
        Assert.Equal([0, 3, 0], Estimate.Lasso(columns, target).Slopes.Select(slope => Math.Round(slope, 1) + 0.0));
        Assert.Equal(2.5, Estimate.Forest(columns, target, [0, 0.5, 0], trees: 100), tolerance: 0.6);
        Assert.All(
            Estimate
                .DynamicComponents([.. Enumerable.Range(0, 8).Select(_ => Plus(columns[0], 0.2))], shocks: 1)
                .Commonality,
            share => Assert.InRange(share, 0.9, 1)
        );
        Assert.True(Hypothesis.EquallyAccurate(Noise(2), Noise(1)) is { Statistic: > 0, P: < 0.001 });

        var level = 0.0;
        double[] walk = [.. Noise(2).Select(step => level += step + 0.1)];
        Assert.True(Hypothesis.CointegratingRank([walk, Plus(walk, 1)], order: 2) is [{ P: < 0.001 }, { P: > 0.01 }]);
        Assert.Equal(
            [(4, true), (12, false), (20, true)],
            Estimate.TurningPoints(
                [.. Enumerable.Range(0, 26).Select(row => Math.Sin(row * Math.PI / 8))],
                periodsPerYear: 4
            )
        );
    }

    [Fact]
    public void Gaps_unequal_lengths_and_too_few_rows_are_named()
    {
        Assert.Contains(
            "row 1",
            Assert.Throws<ArgumentException>(() => Hypothesis.UnitRoot([1, double.NaN, 3])).Message
        );
        Assert.Contains(
            "same length",
            Assert
                .Throws<ArgumentException>(() =>
                    Estimate.LeastSquares(
                        [
                            [1, 2],
                        ],
                        [1, 2, 3]
                    )
                )
                .Message
        );
        Assert.Contains(
            "at least",
            Assert.Throws<ArgumentException>(() => Estimate.SeasonallyAdjusted([1, 2, 3], 12)).Message
        );
    }
}
