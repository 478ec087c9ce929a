using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;
using Archive.Econometrics.Trees;

namespace Archive.Econometrics.Tests.Supervised;

public class ForestTests
{
    [Theory]
    [InlineData("depth_3", 3, 1, 1, true)]
    [InlineData("leaf_20", 99, 20, 1, true)]
    [InlineData("leaf_5", 99, 5, 1, true)]
    [InlineData("split_6", 99, 1, 5, false)]
    public void A_tree_matches_scikit_learn(string key, int depth, int leaf, int nodeSize, bool hasPredictions)
    {
        var reference = Reference.Load("regression_tree");
        var exercise = Exercise.Of(reference);
        var data = exercise.Data;
        var rules = new TreeRules
        {
            Candidates = data.Columns,
            MaxDepth = depth,
            MinLeafSize = leaf,
            NodeSize = nodeSize,
        };
        var everyRowOnce = new BootstrapSample([.. data.Target.Select(_ => 1)]);

        var tree = new TreeGrower(data, rules).Grow(everyRowOnce, new Rng(0));

        Assert.Equal(reference.Integer($"{key}/leaves"), tree.Nodes.Count(node => node.IsLeaf));
        reference.Check(
            $"{key}/fitted",
            Enumerable.Range(0, data.Rows).Select(row => tree.Predict(data.Predictors.Row(row)))
        );
        if (!hasPredictions)
            return;

        reference.Check($"{key}/predictions", exercise.NewRows.Select(row => tree.Predict(row)));

        double Gain(int column) => tree.Splits.Where(split => split.Column == column).Sum(split => split.Gain);
        var totalGain = tree.Splits.Sum(split => split.Gain);
        reference.Check(
            $"{key}/importance",
            Enumerable.Range(0, data.Columns).Select(column => Gain(column) / totalGain)
        );
    }

    [Theory]
    [InlineData("random_forest")]
    [InlineData("random_forest_macro")]
    public void A_forest_is_as_accurate_as_ranger(string name)
    {
        var reference = Reference.Load(name);
        var exercise = Exercise.Of(reference);
        double Rmse(int seed)
        {
            var forest = new RandomForest(BlockLength: 1).Plant(exercise.Data, new Rng(seed)).Grow();
            var errors = exercise.NewRows.Zip(exercise.NewTarget, (row, actual) => actual - forest.Predict(row));
            return Math.Sqrt(errors.Average(error => error * error));
        }

        var meanRmse = Enumerable.Range(1, 4).Average(Rmse);

        reference.Check("ranger/rmse_mean", meanRmse);
    }

    [Fact]
    public void One_branch_gives_the_bits_of_the_whole_forest_on_any_number_of_threads()
    {
        var data = Exercise.Sparse(300, 40);
        var forest = new RandomForest(Trees: 30);
        var grown = forest.Plant(data, new Rng(5)).Grow();
        var planted = forest.Plant(data, new Rng(5));
        var newRows = Exercise.Sparse(6, 40, seed: 2).Predictors;

        for (var row = 0; row < newRows.Rows; row++)
            Assert.Equal(grown.Predict(newRows.Row(row)), planted.Predict(newRows.Row(row), threads: 1 + row % 3));

        Assert.Equal(forest.Plant(data, new Rng(5)).FitLinear(20).Fit.Slopes, planted.FitLinear(20).Fit.Slopes);
        Assert.NotEqual(grown.Predict(newRows.Row(0)), forest.Plant(data, new Rng(6)).Predict(newRows.Row(0)));
    }

    [Fact]
    public void No_bound_is_below_its_columns_best_gain_when_values_share_bins()
    {
        var rng = new Rng(3);
        var x = Matrix.Create(1500, 21, (row, column) =>
            column % 7 == 0 ? rng.NextInt(3) : rng.NextNormal() + row * column / 3000.0
        );
        double[] y = [.. Enumerable.Range(0, 1500).Select(row => x[row, 1] + Math.Pow(rng.NextNormal(), 3))];
        var data = new TrainingSet(x, y);
        int[] columns = [.. Enumerable.Range(0, 21)];
        var bounds = new double[21];
        var gainBounds = new GainBounds(data);
        foreach (var count in new[] { 2, 7, 40, 41, 130, 900 })
        {
            var sample = BootstrapSample.Draw(1500, 5, rng);
            var rows = sample.Rows[..count];
            var size = rows.Sum(row => sample.Counts[row]);
            var mean = rows.Sum(row => sample.Counts[row] * data.Target[row]) / size;
            double Deviation(int row) => sample.Counts[row] * (data.Target[row] - mean);

            gainBounds.Compute(rows, sample.Counts, Array.ConvertAll(rows, Deviation), size, columns, bounds);

            var splitsChecked = 0;
            foreach (var column in columns)
            {
                var leftSum = 0.0;
                var leftSize = 0;
                var ties = rows.GroupBy(row => x[row, column]).OrderBy(group => group.Key);
                foreach (var tied in ties.SkipLast(1))
                {
                    leftSum += tied.Sum(Deviation);
                    leftSize += tied.Sum(row => sample.Counts[row]);
                    var gain = leftSum * leftSum * size / leftSize / (size - leftSize);
                    Assert.InRange(gain, 0, bounds[column]);
                    splitsChecked++;
                }
            }

            Assert.NotEqual(0, splitsChecked);
        }
    }

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(1e9, 1e-3, 0)]
    [InlineData(0, 1e-12, 1e6)]
    public void Every_split_is_the_best_that_a_plain_search_finds(double level, double scale, double outlier)
    {
        var rng = new Rng(9);
        var x = Matrix.Create(200, 13, (_, column) => column % 3 == 0 ? rng.NextInt(2 + column) : rng.NextNormal());
        double[] y =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(row => level + scale * (x[row, 1] + rng.NextNormal() + (row == 50 ? outlier : 0))),
        ];
        var sample = BootstrapSample.Draw(200, 5, rng);

        var tree = new TreeGrower(new TrainingSet(x, y), new TreeRules { Candidates = 13 }).Grow(sample, rng);

        int[] drawnRows = [.. sample.Rows.SelectMany(row => Enumerable.Repeat(row, sample.Counts[row]))];
        Assert.NotEmpty(tree.Splits);
        Check(tree.Nodes[0], drawnRows);

        double Squares(IEnumerable<int> rows)
        {
            double[] values = [.. rows.Select(row => y[row] - level)];
            return values.Length == 0 ? 0 : Vectors.SumOfSquares(Vectors.Centre(values));
        }

        double Remaining(int[] rows, int column, double at) =>
            Squares(rows.Where(row => x[row, column] <= at)) + Squares(rows.Where(row => x[row, column] > at));

        void Check(TreeNode node, int[] rows)
        {
            Assert.Equal(rows.Length, node.Size);
            if (node.IsLeaf)
                return;

            var (column, threshold, _) = node.Split;
            var least = Enumerable
                .Range(0, 13)
                .Min(other => rows.Distinct().Min(row => Remaining(rows, other, x[row, other])));
            Assert.Equal(least, Remaining(rows, column, threshold), 1e-9 * Squares(rows));
            Check(tree.Nodes[node.Left], [.. rows.Where(row => x[row, column] <= threshold)]);
            Check(tree.Nodes[node.Left + 1], [.. rows.Where(row => x[row, column] > threshold)]);
        }
    }

    // Shuffling x in b x raises the squared error of the true regression by 2 b^2 times its variance: 8 and 2 here. A
    // tree's fit is a little flatter.
    [Fact]
    public void Importance_recovers_the_true_columns()
    {
        var data = Exercise.Sparse(1000, 6, noise: 0.1);
        var rules = new TreeRules { Candidates = 6, NodeSize = 1 };
        var forest = new RandomForest(Trees: 40) { Rules = rules };
        var grown = forest.Plant(data, new Rng(1)).Grow();

        var permutation = grown.Permutation(threads: 2);
        var purity = grown.NodePurity();

        Assert.InRange(permutation[0] / Vectors.Variance(data.Predictors.Column(0)), 0.9 * 8, 1.05 * 8);
        Assert.InRange(permutation[1] / Vectors.Variance(data.Predictors.Column(1)), 0.85 * 2, 1.05 * 2);
        Assert.All(permutation[2..], rise => Assert.Equal(0, rise, 0.01));
        Assert.Equal(1, purity.Sum() / data.TotalSquares, 0.03);
        Assert.Equal(0.8, purity[0] / purity.Sum(), 0.04);
    }

    [Fact]
    public void Forest_OLS_recovers_a_linear_rule_from_small_trees()
    {
        var planted = new RandomForest(Trees: 100).Plant(Exercise.Sparse(400, 30), new Rng(1));

        var average = planted.FitLinear(leaves: 20);

        Assert.Equal([1, 2, -1], Exercise.Coefficients(average.Fit)[..3], (expected, actual) =>
            Math.Abs(expected - actual) < 0.1
        );
        Assert.InRange(average.Shares.Sum(), 2, 19);
    }
}
