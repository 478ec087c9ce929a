using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Combinations;

/// <summary>
/// A linear combination of forecasts. The estimators take past forecasts, a column for each model, and their outcomes.
/// </summary>
internal sealed record CombinationWeights(double Intercept, double[] Weights)
{
    public static CombinationWeights Equal(int models) => InProportionTo([.. Enumerable.Repeat(1.0, models)]);

    /// <summary>All the weight on the middle forecast, or half on each of the middle two.</summary>
    public static CombinationWeights Median(double[] forecasts)
    {
        int[] order = [.. Enumerable.Range(0, forecasts.Length).OrderBy(model => forecasts[model])];
        var parts = new double[forecasts.Length];
        if (order.Length > 0)
        {
            parts[order[order.Length / 2]] = 1;
            parts[order[(order.Length - 1) / 2]] = 1;
        }

        return InProportionTo(parts);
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

        // Measured from the first model's forecast, the other models' weights are free.
        var gaps = Matrix.Create(past.Rows, past.Columns - 1, (row, model) => past[row, model + 1] - past[row, 0]);
        var others = Qr.Of(gaps).Solve(Vectors.Subtract(outcomes, past.Column(0)));
        return new(0, [1 - Vectors.Sum(others), .. others]);
    }

    /// <summary>
    /// In proportion to the inverse of each mean squared error. Models that never erred share all the weight.
    /// </summary>
    public static CombinationWeights InverseMse(Matrix past, double[] outcomes)
    {
        var errors = Array.ConvertAll(SquaredErrors(past, outcomes), squares => Vectors.Sum(squares));
        var least = errors.Min();
        return InProportionTo(Array.ConvertAll(errors, error => error == least ? 1 : least / error));
    }

    /// <summary>Equal weights on the model confidence set for squared errors.</summary>
    public static CombinationWeights ConfidenceSet(
        Matrix past,
        double[] outcomes,
        double confidence,
        int steps,
        Rng rng
    )
    {
        var pValues = ModelConfidenceSet.PValues(SquaredErrors(past, outcomes), steps, rng);
        return InProportionTo(Array.ConvertAll(pValues, p => p >= 1 - confidence ? 1.0 : 0));
    }

    public double Apply(ReadOnlySpan<double> forecasts) => Intercept + Vectors.Dot(Weights, forecasts);

    private static double[][] SquaredErrors(Matrix past, double[] outcomes)
    {
        var squares = new double[past.Columns][];
        for (var model = 0; model < past.Columns; model++)
        {
            var errors = Vectors.Subtract(outcomes, past.Column(model));
            squares[model] = Array.ConvertAll(errors, error => error * error);
        }

        return squares;
    }

    private static CombinationWeights InProportionTo(double[] parts)
    {
        var total = Vectors.Sum(parts);
        return new(Intercept: 0, Array.ConvertAll(parts, part => part / total));
    }
}
