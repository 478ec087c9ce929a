using System.Text.Json.Nodes;
using Archive.Econometrics.Ensembles;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Econometrics.Shrinkage;
using Archive.Econometrics.Supervised;
using Archive.Econometrics.Trees;

namespace Archive.Econometrics.Tests.Supervised;

public class EnsembleTests
{
    private static readonly Func<TrainingSet, LinearFit>[] LinearEstimators =
    [
        data => new ElasticNet().ChooseByBic(data).Fit(),
        data => new ElasticNet(0.5).ChooseByBic(data).Fit(),
        data => Ridge.ChooseByBic(data).Fit(),
        data => new CompleteSubsets().Fit(data).Fit,
        data => new Bagging(Samples: 20).Fit(data, new Rng(1)).Fit,
        data => new Boosting().StopByBic(data, 200).Fit,
        JackknifeFit,
        ForestOlsFit,
    ];

    [Fact]
    public void Complete_subsets_match_the_brute_force_average()
    {
        var reference = Reference.Load("complete_subset");
        var exercise = Exercise.Of(reference);

        var average = new CompleteSubsets().Fit(exercise.Data);

        var expectedNames = reference["selected"].AsArray().Select(name => (string)name);
        var selectedNames = average.Fit.Selected.Select(column => exercise.Names[column]);
        Assert.NotEmpty(selectedNames);
        Assert.Equal(expectedNames.Order(), selectedNames.Order());
        reference.Check("mean_coefficients", Exercise.Coefficients(average.Fit));
        reference.Check("predictions", exercise.Predictions(average.Fit));
        Assert.All(average.Fit.Selected, column => Assert.Equal(4 / 20.0, average.Shares[column], 1e-12));
    }

    [Theory]
    [InlineData("nested")]
    [InlineData("one_predictor_each")]
    public void Jackknife_weights_match_quadprog(string key)
    {
        var reference = Reference.Load("jackknife_averaging");
        var exercise = Exercise.Of(reference);
        int ColumnOf(JsonNode name) => Array.IndexOf(exercise.Names, (string)name);
        var modelNames = reference[$"{key}/models"].AsArray();
        int[][] models = [.. modelNames.Select(names => names.AsArray().Select(ColumnOf).ToArray())];

        var averaging = JackknifeAveraging.Of(exercise.Data, common: [], models);

        reference.Check($"{key}/weights", averaging.Weights);
        reference.Check($"{key}/criterion", averaging.Criterion);
        reference.Check($"{key}/predictions", exercise.Predictions(averaging.Average.Fit));
    }

    [Fact]
    public void Common_columns_give_what_listing_them_in_every_model_gives()
    {
        var data = Exercise.Sparse(60, 6);
        int[][] whole =
        [
            [0],
            [0, 1, 2],
            [0, 3],
        ];
        int[][] own =
        [
            [],
            [1, 2],
            [3],
        ];

        var listed = JackknifeAveraging.Of(data, common: [], whole).Average.Fit;
        var shared = JackknifeAveraging.Of(data, common: [0], own).Average.Fit;

        Assert.Equal(Exercise.Coefficients(listed), Exercise.Coefficients(shared), Near);
    }

    [Fact]
    public void Simplex_weights_are_optimal_with_more_columns_than_rows()
    {
        var rng = new Rng(3);
        var errors = Matrix.Create(12, 80, (_, _) => 1 + rng.NextNormal());

        var weights = SimplexLeastSquares.Weights(errors);

        var combined = errors.Times(weights);
        Assert.Equal(1, weights.Sum(), 1e-12);
        Assert.True(weights.Min() >= 0);
        Assert.Equal(Vectors.SumOfSquares(combined), errors.TransposeTimes(combined).Min(), 1e-9);
    }

    [Fact]
    public void Boosting_matches_the_brute_force_operator()
    {
        var reference = Reference.Load("boosting");
        var exercise = Exercise.Of(reference);

        var steps = new Boosting().Steps(exercise.Data).Skip(1).Take(200).ToList();

        Assert.Equal(reference.Integers("selected"), steps.Select(step => step.Column.Value));
        reference.Check("ssr", steps.Select(step => step.ResidualSquares));
        reference.Check("df", steps.Select(step => step.DegreesOfFreedom));
        reference.Check("bic", steps.Select(step => step.Bic));
        reference.Check("fits/4/coefficients", Exercise.Coefficients(steps[^1].Fit));
    }

    [Fact]
    public void Boosting_stops_before_BIC_first_rises_or_at_its_limit()
    {
        var reference = Reference.Load("boosting");
        var data = Exercise.Of(reference).Data;

        var stopped = new Boosting().StopByBic(data, maxSteps: 500);
        var limited = new Boosting().StopByBic(data, maxSteps: 7);

        Assert.Equal(reference.Integer("steps_before_first_bic_rise"), stopped.Number);
        Assert.Equal(7, limited.Number);
    }

    [Fact]
    public void Regressions_on_a_resample_and_column_by_column_equal_least_squares_on_the_rows_written_out()
    {
        var data = Exercise.Sparse(90, 11);
        var sample = BootstrapSample.Draw(data.Rows, 5, new Rng(2));
        int[] rows = [.. sample.Rows.SelectMany(row => Enumerable.Repeat(row, sample.Counts[row]))];
        Assert.Equal(data.Rows, rows.Length);
        var x = data.Predictors.SelectRows(rows);
        var y = Array.ConvertAll(rows, row => data.Target[row]);
        var plain = Ols.Fit(DesignMatrix.WithConstant(x), y);

        var resampled = new ResampledRegression(data, sample, [.. Enumerable.Range(0, 11)]);
        Assert.Equal(plain.Coefficients, Exercise.Coefficients(AveragedFit.Of(data, [resampled.Fit]).Fit), Near);
        Assert.Equal(plain.TStatistics()[1..], resampled.TStatistics(), Near);

        var growing = new GrowingRegression(y, 11);
        for (var column = 0; column < 11; column++)
            growing.Add(x.Column(column));

        Assert.Equal(plain.Coefficients, growing.Coefficients(), Near);
        Assert.Equal(plain.TStatistics()[^1], growing.LastTStatistic, 1e-9);
    }

    [Theory]
    [InlineData(400, 10)]
    [InlineData(150, 400)]
    public void Bagging_keeps_the_true_columns_on_any_number_of_threads(int rows, int columns)
    {
        var data = Exercise.Sparse(rows, columns);

        var average = new Bagging().Fit(data, new Rng(1));
        var threaded = new Bagging().Fit(data, new Rng(1), threads: 3);

        Assert.Equal(2, average.Fit.Slopes[0], 0.15);
        Assert.Equal(1, average.Shares[0]);
        Assert.InRange(average.Shares[2..].Average(), 0.01, 0.3);
        Assert.Equal(average.Fit.Slopes, threaded.Fit.Slopes);
    }

    [Fact]
    public void A_constant_target_is_its_own_forecast()
    {
        var data = new TrainingSet(Exercise.Sparse(40, 6).Predictors, [.. Enumerable.Repeat(0.1, 40)]);

        Assert.All(LinearEstimators, fit => Assert.Equal(0.1, fit(data).Predict([1, 2, 3, 4, 5, 6]), 1e-12));
    }

    [Fact]
    public void Copied_constant_and_dummy_columns_do_not_spoil_an_exact_fit()
    {
        var x = Exercise.Sparse(80, 2).Predictors;
        var first = x.Slice(.., ..1);
        var constant = Matrix.Create(80, 1, (_, _) => 3);
        var dummy = Matrix.Create(80, 1, (row, _) => row == 7 ? 3 : 0);
        var predictors = Matrix.SideBySide(first, first, constant, dummy, x.Slice(.., 1..));
        var data = new TrainingSet(predictors, Array.ConvertAll(first.Data, value => 1 + 2 * value));

        Assert.All(LinearEstimators, fit => Assert.Equal(3, fit(data).Predict([1, 1, 3, 0, 0]), 0.02));
    }

    private static LinearFit JackknifeFit(TrainingSet data)
    {
        int[][] models =
        [
            [],
            [1],
            [1],
            [1, 2],
            [3, 4],
        ];
        return JackknifeAveraging.Of(data, common: [0], models).Average.Fit;
    }

    private static LinearFit ForestOlsFit(TrainingSet data)
    {
        var forest = new RandomForest(Trees: 20) { Rules = new TreeRules { Candidates = 4 } };
        return forest.Plant(data, new Rng(1)).FitLinear(leaves: 20).Fit;
    }

    private static bool Near(double expected, double actual) => Math.Abs(expected - actual) < 1e-9;
}
