using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Ensembles;

/// <summary>
/// The shortest convex combination of some columns, by Wolfe's (1976) method. The columns may be dependent, and may
/// outnumber the rows.
/// </summary>
internal static class SimplexLeastSquares
{
    /// <summary>The weights, not negative and adding up to one, that minimise |E w|.</summary>
    public static double[] Weights(Matrix errors)
    {
        var weights = new double[errors.Columns];
        var products = new double[errors.Columns][];
        var used = new List<int>();

        void Use(int column)
        {
            used.Add(column);
            products[column] ??= errors.TransposeTimes(errors.Column(column));
        }

        var start = Enumerable.Range(0, errors.Columns).MinBy(column => Vectors.SumOfSquares(errors.Column(column)));
        Use(start);
        weights[start] = 1;

        // Every round shortens the combination, so only rounding can stop it early.
        var shortest = double.PositiveInfinity;
        while (true)
        {
            var gradient = new double[errors.Columns];
            foreach (var column in used)
                Vectors.Axpy(weights[column], products[column], gradient);

            var length = Vectors.Dot(weights, gradient);
            var steepest = Array.IndexOf(gradient, gradient.Min());
            var isOptimal = gradient[steepest] >= length * (1 - 1e-12);
            if (isOptimal || !(length < shortest) || used.Contains(steepest))
                return weights;

            shortest = length;
            Use(steepest);
            while (!MoveTowardsBest(used, weights, products))
                used.RemoveAll(column => weights[column] <= 0);
        }
    }

    /// <summary>
    /// Moves towards the best weights of any sign on the used columns. False if one weight reached 0 on the way.
    /// </summary>
    private static bool MoveTowardsBest(List<int> used, double[] weights, double[][] products)
    {
        var best = BestOfAnySign(used, products);
        var step = 1.0;
        var blocking = -1;
        for (var k = 0; k < used.Count; k++)
        {
            if (!(best[k] < 0))
                continue;

            var weight = weights[used[k]];
            var stepToZero = weight / (weight - best[k]);
            if (stepToZero < step)
            {
                step = stepToZero;
                blocking = k;
            }
        }

        for (var k = 0; k < used.Count; k++)
        {
            var weight = weights[used[k]];
            weights[used[k]] = k == blocking ? 0 : Math.Max(0, weight + step * (best[k] - weight));
        }

        return blocking < 0;
    }

    /// <summary>
    /// Adding a constant to every product changes nothing for weights that add up to one, and makes the matrix
    /// invertible.
    /// </summary>
    private static double[] BestOfAnySign(List<int> used, double[][] products)
    {
        var shift = products[used[0]][used[0]];
        var system = Matrix.Create(used.Count, used.Count, (row, column) => products[used[column]][used[row]] + shift);
        var best = Cholesky.OfGram(system).Solve([.. used.Select(_ => 1.0)]);
        Vectors.Scale(1 / Vectors.Sum(best), best);
        return best;
    }
}
