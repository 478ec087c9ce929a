using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Combinations;

/// <summary>A linear combination of forecasts. The estimators take past forecasts, a column for each model, and their outcomes.</summary>
internal sealed record CombinationWeights(double Intercept, double[] Weights)
{
    public static CombinationWeights Equal(int models) => Shares([.. Enumerable.Repeat(1.0, models)]);

    /// <summary>All the weight on the middle forecast, or half on each of the middle two.</summary>
    public static CombinationWeights Median(double[] forecasts)
    {
        int[] order = [.. Enumerable.Range(0, forecasts.Length).OrderBy(model => forecasts[model])];
        return Shares([
            .. forecasts.Select(
                (_, model) => model == order[order.Length / 2] || model == order[(order.Length - 1) / 2] ? 1.0 : 0
            ),
        ]);
    }

    /// <summary>Least squares with a constant. A model that those before it explain gets no weight.</summary>
    public static CombinationWeights Regression(Matrix past, double[] outcomes)
    {
        EstimationException.RequireRows(past.Rows, past.Columns + 2, "A combination by regression");
        var coefficients = Qr.Of(DesignMatrix.WithConstant(past)).Solve(outcomes);
        return new(coefficients[0], coefficients[1..]);
    }

    /// <summary>Least squares with no constant and weights that add up to one; they may be negative.</summary>
    public static CombinationWeights Constrained(Matrix past, double[] outcomes)
    {
        EstimationException.RequireRows(past.Rows, past.Columns, "A constrained combination");
        var others = Qr.Of(
                Matrix.Create(past.Rows, past.Columns - 1, (row, model) => past[row, model + 1] - past[row, 0])
            )
            .Solve(Vectors.Subtract(outcomes, past.Column(0)));
        return new(0, [1 - Vectors.Sum(others), .. others]);
    }

    /// <summary>In proportion to the inverse of each mean squared error. Models that never erred share all the weight.</summary>
    public static CombinationWeights InverseMse(Matrix past, double[] outcomes)
    {
        var errors = Array.ConvertAll(SquaredErrors(past, outcomes), squares => Vectors.Sum(squares));
        var least = errors.Min();
        return Shares(Array.ConvertAll(errors, error => error == least ? 1 : least / error));
    }

    /// <summary>Equal weights on the model confidence set for squared errors.</summary>
    public static CombinationWeights ConfidenceSet(
        Matrix past,
        double[] outcomes,
        double confidence,
        int steps,
        Rng rng
    ) =>
        Shares(
            Array.ConvertAll(ModelConfidenceSet.PValues(SquaredErrors(past, outcomes), steps, rng), p =>
                p >= 1 - confidence ? 1.0 : 0
            )
        );

    public double Apply(ReadOnlySpan<double> forecasts) => Intercept + Vectors.Dot(Weights, forecasts);

    private static double[][] SquaredErrors(Matrix past, double[] outcomes) =>
        [
            .. Enumerable
                .Range(0, past.Columns)
                .Select(model =>
                    Array.ConvertAll(Vectors.Subtract(outcomes, past.Column(model)), error => error * error)
                ),
        ];

    private static CombinationWeights Shares(double[] parts) =>
        new(0, Array.ConvertAll(parts, part => part / Vectors.Sum(parts)));
}
