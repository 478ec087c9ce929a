using Archive.Econometrics.Information;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Tests.Information;

public class RelativeInformationTests
{
    private const int Rows = 152;

    [Fact]
    public void Each_step_agrees_with_a_regression_and_a_determinant()
    {
        var rng = new Rng(1);
        var target = Simulate.Noise(rng, 60);
        var panel = Matrix.Create(60, 6, (t, _) => target[t] + rng.NextNormal());
        var entropy = Math.Log(2 * Math.PI) + 1;

        var steps = RelativeInformation.Select(target, panel, panel, [0], SelectionRule.Paper, 0.05)[0].Steps;

        Assert.Equal(6, steps.Count);
        var set = Matrix.FromColumns(target);
        foreach (var (place, step) in steps.Index())
        {
            var regressors = DesignMatrix.WithConstant(set);
            var remaining = steps.Skip(place);
            var squares = remaining.Select(later => Ols.Fit(regressors, panel.Column(later.Column)).RSquared).ToList();
            var bartlett = -(60 - (set.Columns + 2) / 2.0) * Math.Log(1 - squares[0]);
            Assert.Equal(squares.Max(), step.Square, 1e-12);
            Assert.Equal(bartlett, step.Statistic, 1e-9);

            set = Matrix.SideBySide(set, panel.SelectColumns([step.Column]));
            var correlations = new Standardised(set).Gram / 59;
            var information = -Math.Log(Lu.Of(correlations).Determinant) / (entropy * set.Columns);
            Assert.Equal(information, step.Information, 1e-12);
        }
    }

    [Fact]
    public void The_papers_test_has_its_nominal_size_on_one_candidate() =>
        Simulate.Rate("paper size, one candidate", 2000, 0.04, 0.065, rng =>
        {
            var target = Simulate.Noise(rng, Rows);
            var candidate = Matrix.FromColumns(Simulate.Noise(rng, Rows));
            return Selected(target, candidate, [0], SelectionRule.Paper) > 0;
        });

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    public void From_noise_of_the_papers_size_the_papers_rule_takes_hundreds_and_the_guarded_rule_next_to_nothing(
        double persistence
    )
    {
        var rng = new Rng(2);
        var panel = Matrix.FromColumns([
            .. Enumerable.Range(0, 2571).Select(_ => Simulate.Autoregression(rng, Rows, persistence)),
        ]);
        int Count(Rng draw, SelectionRule rule) =>
            Selected(Simulate.Autoregression(draw, Rows, persistence), panel, [0, 1, 2, 3], rule);

        Simulate.Mean($"paper's rule, series taken, persistence {persistence}", 2, 300, 600, draw =>
            Count(draw, SelectionRule.Paper)
        );
        Simulate.Mean($"guarded rule, series taken, persistence {persistence}", 80, 0, 0.15, draw =>
            Count(draw, SelectionRule.Guarded)
        );
    }

    [Fact]
    public void The_guarded_rule_finds_related_series_at_their_own_lag_even_short_ones()
    {
        var rng = new Rng(3);
        var driver = Simulate.Noise(rng, Rows + 2);
        double Signal(int t, int series) =>
            series switch
            {
                < 10 => driver[t],
                < 20 => driver[t + 2],
                _ => 0,
            };
        var filled = Matrix.Create(Rows, 500, (t, j) => Signal(t, j) + 0.7 * rng.NextNormal());
        var published = Matrix.Create(Rows, 500, (t, j) => j % 2 == 0 && t < 30 ? double.NaN : filled[t, j]);

        var rankings = RelativeInformation.Select(
            driver[..Rows],
            published,
            filled,
            [0, 1, 2, 3],
            SelectionRule.Guarded,
            0.05
        );

        Assert.Equal(4, rankings.Length);
        Assert.Equal(Enumerable.Range(0, 10), SelectedColumns(rankings[0]).Order());
        Assert.Empty(SelectedColumns(rankings[1]));
        Assert.Equal(Enumerable.Range(10, 10), SelectedColumns(rankings[2]).Order());
        Assert.Empty(SelectedColumns(rankings[3]));
    }

    [Fact]
    public void A_copy_of_the_target_is_passed_over_as_collinear()
    {
        var target = Simulate.Noise(new Rng(4), 40);
        var panel = Matrix.FromColumns(new double[40], [.. target.Select(value => 3 * value)]);

        var ranking = RelativeInformation.Select(target, panel, panel, [0], SelectionRule.Guarded, 0.05)[0];

        Assert.Equal([1], ranking.Collinear);
        Assert.Empty(ranking.Steps);
    }

    /// <summary>How many series are selected at any of the lags.</summary>
    private static int Selected(double[] target, Matrix panel, int[] lags, SelectionRule rule)
    {
        var rankings = RelativeInformation.Select(target, panel, panel, lags, rule, 0.05);
        return rankings.SelectMany(SelectedColumns).Distinct().Count();
    }

    private static IEnumerable<int> SelectedColumns(SeriesRanking ranking) =>
        ranking.Steps.Where(step => step.IsSelected).Select(step => step.Column);
}
