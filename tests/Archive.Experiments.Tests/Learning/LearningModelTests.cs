using Archive.Core;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Tests.Learning;

/// <summary>
/// On an economy where next month's y is 1 + 2 x0 - x1 plus a little noise, and ten other series are noise.
/// </summary>
public class LearningModelTests
{
    private const int Months = 300;
    private static readonly Matrix X = Noise(12, seed: 1);
    private static readonly double Truth = 1 + 2 * X[Months - 1, 0] - X[Months - 1, 1];

    [Theory]
    [InlineData("lasso")]
    [InlineData("elastic-net")]
    [InlineData("adaptive-lasso")]
    [InlineData("adaptive-elastic-net")]
    [InlineData("ridge", "factors = 0")]
    [InlineData("bagging")]
    [InlineData("forest-ols", "trees = 50")]
    [InlineData("boosted-factor", "lags = 1")]
    [InlineData("target-factor", "threshold = 4")]
    [InlineData("csr", "factors = 0\ncandidates = 3\nsubset_size = 3")]
    public void A_linear_model_finds_the_rule_and_its_contributions_add_up(string kind, string settings = "")
    {
        var (lab, forecast) = Run(kind, settings);

        var contributions = Column(lab, forecast, "contributions", "contribution").Cast<double>();
        Assert.Equal(Truth, forecast.Result.Value, 0.2);
        Assert.Equal(forecast.Result.Value, contributions.Sum(), 1e-9);
    }

    [Fact]
    public void The_jackknife_puts_its_weight_on_the_two_true_series()
    {
        var (lab, forecast) = Run("jma", "factors = 0");

        Assert.Equal(["toy/y", "toy/x0", "toy/x1"], Column(lab, forecast, "selection-by-series", "series").Take(3));
    }

    [Fact]
    public void Selections_are_counted_by_series_and_category()
    {
        var (lab, forecast) = Run("adaptive-lasso", "factors = 0");

        Assert.Equal(["toy/x0", "toy/x1"], Column(lab, forecast, "selection-by-series", "series").Take(2));
        Assert.Equal(["signal", "target", "noise"], Column(lab, forecast, "selection-by-category", "category"));
        Assert.Equal([2.0, 0.0, 0.0], Column(lab, forecast, "selection-by-category", "selected"));
    }

    [Theory]
    [InlineData("forest")]
    [InlineData("adaptive-lasso-forest")]
    public void A_forest_ranks_the_true_series_first(string kind)
    {
        var (lab, forecast) = Run(kind, "factors = 0\ntrees = 60\ncandidates = 30");

        Assert.Equal(Truth, forecast.Result.Value, 0.8);
        Assert.Equal(["toy/x0", "toy/x1"], Column(lab, forecast, "importance-by-series", "series").Take(2));
        Assert.Equal("signal", Column(lab, forecast, "importance-by-category", "category").First());
    }

    [Fact]
    public void The_targets_units_do_not_change_what_the_adaptive_lasso_does()
    {
        var (_, plain) = Run("adaptive-lasso");
        var (_, inThousands) = Run("adaptive-lasso", scale: 0.001);

        Assert.Null(plain.Result.Failure);
        Assert.Equal(plain.Result.Value, 1000 * inThousands.Result.Value, 1e-7);
    }

    [Fact]
    public void With_no_predictor_kept_target_factors_are_the_autoregression()
    {
        var (_, autoregression) = Run("ar", "lags = 4");
        var (_, targetFactors) = Run("target-factor", "threshold = 100");

        Assert.Null(autoregression.Result.Failure);
        Assert.Equal(autoregression.Result.Value, targetFactors.Result.Value, 1e-12);
    }

    [Theory]
    [InlineData("forest")]
    [InlineData("adaptive-lasso-forest")]
    [InlineData("target-factor")]
    [InlineData("boosted-factor")]
    [InlineData("jma")]
    [InlineData("ridge")]
    public void A_target_that_never_moves_is_forecast_and_explained(string kind)
    {
        var (lab, forecast) = Run(kind, scale: 0);

        var rows = lab.Explain(forecast).Tables.SelectMany(table => table.Rows).ToList();

        Assert.Equal(0, forecast.Result.Value, 1e-12);
        Assert.NotEmpty(rows);
        Assert.DoesNotContain(rows.SelectMany(row => row), cell => cell is double.NaN);
    }

    [Theory]
    [InlineData("candidates = 3")]
    [InlineData("candidates = 200\nsubset_size = 10")]
    public void Impossible_subsets_are_refused_before_any_work(string settings)
    {
        var error = Assert.Throws<RefusalException>(() => Run("csr", settings));

        Assert.Equal("setting.invalid", error.Refusal.Code);
    }

    private static Matrix Noise(int columns, int seed)
    {
        var rng = new Rng(seed);
        return Matrix.Create(Months, columns, (_, _) => rng.NextNormal());
    }

    private static (Lab Lab, ForecastRecorded Forecast) Run(string kind, string settings = "", double scale = 1)
    {
        var predictors = Enumerable.Range(0, X.Columns).Select(Predictor);
        var lab = new Lab().Publish("toy", "2020-01-15", [Target(scale), .. predictors]);
        var text = ToyEconomy.Head("[2020-01-15]", more: "horizons = [0]") + ToyEconomy.Model(kind, settings);
        return (lab, Assert.Single(lab.Run(text)));
    }

    private static SeriesStatement Target(double scale)
    {
        var noise = Noise(1, seed: 2);
        var y = new double[Months];
        for (var t = 0; t < Months; t++)
        {
            var signal = t == 0 ? 0 : 2 * X[t - 1, 0] - X[t - 1, 1];
            y[t] = scale * (1 + 0.1 * noise[t, 0] + signal);
        }

        return Lab.Series("y", "1995-01", y);
    }

    private static SeriesStatement Predictor(int column)
    {
        var values = Observations.Of(TimePeriod.Month(1995, 1), X.Column(column));
        var metadata = Metadata.None.With(Metadata.Category, column < 2 ? "signal" : "noise");
        return new SeriesStatement($"x{column}", values, metadata);
    }

    private static IEnumerable<object> Column(Lab lab, ForecastRecorded forecast, string name, string column)
    {
        var table = lab.Explain(forecast).Tables.Single(table => table.Name == name);
        var index = table.Columns.ToList().IndexOf(column);
        return table.Rows.Select(row => row[index]);
    }
}
