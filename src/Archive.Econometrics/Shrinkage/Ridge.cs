using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Shrinkage;

/// <summary>
/// Ridge regression, solved exactly. The smaller of Z'Z and ZZ' is made tridiagonal once, after which a penalty costs
/// one pass along it. Degrees of freedom are the trace of the hat matrix.
/// </summary>
internal static class Ridge
{
    /// <summary>From a penalty that leaves next to nothing of any slope, to one that leaves nearly all.</summary>
    public static double[] Grid(TrainingSet data, int length = PenaltyPath.DefaultLength)
    {
        var columns = Math.Max(1, data.Columns);
        return PenaltyPath.Grid(largest: 1000 * columns * TargetDeviation(data), ratio: 1e-7 / columns, length);
    }

    public static IEnumerable<PathPoint> Path(TrainingSet data, IEnumerable<double> lambdas)
    {
        var z = data.Standardised.Values;
        var isWide = z.Columns > z.Rows;
        var reduction = new TridiagonalReduction(isWide ? z.RowGram() : data.Standardised.Gram);
        var eigenvalues = TridiagonalEigen.Values(reduction.Diagonal, reduction.OffDiagonal);
        double[] right = [.. isWide ? data.CentredTarget : data.Products];
        reduction.Reduce(right);

        LinearFit Fit(double[] solution)
        {
            reduction.Restore(solution);
            return data.Unscale(isWide ? z.TransposeTimes(solution) : solution);
        }

        foreach (var lambda in lambdas)
        {
            var shift = lambda / TargetDeviation(data) * (data.Rows - 1);
            var solution = reduction.SolveShifted(shift, right);
            var squaredLength = Vectors.SumOfSquares(solution);
            var residualSquares = isWide
                ? shift * shift * squaredLength
                : data.TotalSquares - Vectors.Dot(right, solution) - shift * squaredLength;
            var degrees = Vectors.Sum(Array.ConvertAll(eigenvalues, value => value / (value + shift)));
            yield return new PathPoint(lambda, degrees, residualSquares, () => Fit([.. solution]));
        }
    }

    public static PathPoint ChooseByBic(TrainingSet data, int length = PenaltyPath.DefaultLength) =>
        PenaltyPath.Choose(data, Path(data, Grid(data, length)));

    private static double TargetDeviation(TrainingSet data) =>
        data.TotalSquares == 0 ? 1 : Math.Sqrt(data.TotalSquares / data.Rows);
}
