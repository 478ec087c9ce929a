using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Ensembles;

/// <summary>
/// Hansen and Racine's jackknife model averaging: the weights, not negative and adding up to one, that minimise the
/// mean square of the combined leave-one-out errors, which is <paramref name="Criterion"/>.
/// </summary>
internal sealed record JackknifeAveraging(double[] Weights, double Criterion, AveragedFit Average)
{
    private const double MinRoom = 1e-9;

    /// <summary>Each model has a constant, the <paramref name="common"/> columns and its own.</summary>
    public static JackknifeAveraging Of(TrainingSet data, int[] common, IReadOnlyList<int[]> models)
    {
        var widest = common.Length + models.Max(model => model.Length);
        EstimationException.RequireRows(
            data.Rows,
            widest + 3,
            $"Jackknife averaging with {widest} predictors in a model"
        );

        var regression = new GrowingRegression(data.Target, widest);
        void Grow(int keep, int[] columns)
        {
            regression.KeepFirst(keep);
            foreach (var column in columns)
                regression.Add(data.Predictors.Column(column));
        }

        Grow(1, common);
        var shared = regression.Count;
        var sharedLeverages = new double[data.Rows];
        AddLeverages(regression, 0, sharedLeverages);

        var errors = Matrix.Uninitialised(data.Rows, models.Count);
        var coefficients = new double[models.Count][];
        for (var model = 0; model < models.Count; model++)
        {
            Grow(shared, models[model]);
            coefficients[model] = regression.Coefficients();
            sharedLeverages.CopyTo(errors.Column(model));
            AddLeverages(regression, shared, errors.Column(model));
            LeaveOneOut(regression.Residuals, errors.Column(model));
        }

        var weights = SimplexLeastSquares.Weights(errors);
        var criterion = Vectors.SumOfSquares(errors.Times(weights)) / data.Rows;
        return new JackknifeAveraging(weights, criterion, Combine(data, common, models, coefficients, weights));
    }

    /// <summary>Each model's coefficients are its constant's, the common columns' and then its own columns'.</summary>
    private static AveragedFit Combine(
        TrainingSet data,
        int[] common,
        IReadOnlyList<int[]> models,
        double[][] coefficients,
        double[] weights
    )
    {
        var slopes = new double[data.Columns];
        var shares = new double[data.Columns];
        var intercept = 0.0;
        for (var model = 0; model < models.Count; model++)
        {
            intercept += weights[model] * coefficients[model][0];
            var columns = common.Concat(models[model]);
            foreach (var (column, slope) in columns.Zip(coefficients[model].Skip(1)))
            {
                slopes[column] += weights[model] * slope;
                shares[column] += slope == 0 ? 0 : weights[model];
            }
        }

        return new AveragedFit(new LinearFit(intercept, slopes), shares);
    }

    private static void AddLeverages(GrowingRegression regression, int firstColumn, Span<double> leverages)
    {
        for (var column = firstColumn; column < regression.Count; column++)
            Vectors.AddSquares(regression.Direction(column), leverages);
    }

    /// <summary>
    /// Replaces each leverage h by the error e / (1 - h). A row that a model fits by itself, as with a dummy, has no
    /// such error, and is given the model's typical one so that it is no advantage.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LeaveOneOut(ReadOnlySpan<double> residuals, Span<double> leverages)
    {
        var typical = Math.Sqrt(Vectors.SumOfSquares(residuals) / residuals.Length);
        var row = 0;
        for (; row + 4 <= residuals.Length; row += 4)
        {
            var room = Vector256<double>.One - Vector256.Create<double>(leverages[row..]);
            var hasRoom = Vector256.GreaterThan(room, Vector256.Create(MinRoom));
            var errors = Vector256.Create(residuals[row..]) / room;
            Vector256.ConditionalSelect(hasRoom, errors, Vector256.Create(typical)).CopyTo(leverages[row..]);
        }

        for (; row < residuals.Length; row++)
        {
            var room = 1 - leverages[row];
            leverages[row] = room > MinRoom ? residuals[row] / room : typical;
        }
    }
}
