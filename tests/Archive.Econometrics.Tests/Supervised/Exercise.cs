using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Tests.Supervised;

/// <summary>Rows to fit and rows to predict.</summary>
internal sealed record Exercise(TrainingSet Data, double[][] NewRows, double[] NewTarget, string[] Names)
{
    public static Exercise Of(Reference reference)
    {
        string[] names = [.. reference.Names.Except(["date", "train", "y"])];
        var x = reference.Columns(names);
        var y = reference.Column("y");

        var train = reference.Column("train");
        int[] fitted = [.. Enumerable.Range(0, y.Length).Where(row => train[row] == 1)];
        int[] heldOut = [.. Enumerable.Range(0, y.Length).Except(fitted)];

        var data = new TrainingSet(x.SelectRows(fitted), [.. fitted.Select(row => y[row])]);
        return new(data, NewRows: [.. heldOut.Select(x.Row)], NewTarget: [.. heldOut.Select(row => y[row])], names);
    }

    /// <summary>Independent normal columns, and the target 1 + 2 x0 - x1 plus noise.</summary>
    public static TrainingSet Sparse(int rows, int columns, double noise = 0.5, int seed = 1)
    {
        var rng = new Rng(seed);
        var x = Matrix.Create(rows, columns, (_, _) => rng.NextNormal());
        double Target(int row) => 1 + 2 * x[row, 0] - x[row, 1] + noise * rng.NextNormal();
        return new TrainingSet(x, [.. Enumerable.Range(0, rows).Select(Target)]);
    }

    public static double[] Coefficients(LinearFit fit) => [fit.Intercept, .. fit.Slopes];

    public double[] Predictions(LinearFit fit) => Array.ConvertAll(NewRows, row => fit.Predict(row));
}
