using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Ensembles;

/// <summary>
/// Elliott, Gargano and Timmermann's complete subset regressions: the equal average of the regressions on every subset
/// of <paramref name="SubsetSize"/> among the <paramref name="Candidates"/> columns with the largest |t| on their own.
/// </summary>
internal sealed record CompleteSubsets(int Candidates = 20, int SubsetSize = 4)
{
    /// <summary>A lone predictor's |t| rises with its absolute correlation, so that gives the same order.</summary>
    public int[] Preselect(TrainingSet data)
    {
        var varying = Enumerable.Range(0, data.Columns).Where(column => data.Standardised.Scales[column] != 0);
        var strongestFirst = varying.OrderByDescending(column => Math.Abs(data.Products[column]));
        return [.. strongestFirst.Take(Candidates)];
    }

    public AveragedFit Fit(TrainingSet data)
    {
        var candidates = Preselect(data);
        var size = Math.Min(SubsetSize, candidates.Length);
        EstimationException.RequireRows(data.Rows, size + 2, $"A regression on {size} predictors");

        var gram = data.Standardised.Values.SelectColumns(candidates).Gram();
        var block = new Matrix(size, size);
        var right = new double[size];
        return AveragedFit.Of(data, Subsets(candidates.Length, size).Select(FitSubset));

        SubsetFit FitSubset(int[] subset)
        {
            var columns = new int[size];
            for (var j = 0; j < size; j++)
            {
                columns[j] = candidates[subset[j]];
                right[j] = data.Products[columns[j]];
                for (var i = j; i < size; i++)
                    block[i, j] = gram[subset[i], subset[j]];
            }

            return new SubsetFit(columns, Intercept: 0, Cholesky.OfGram(block).Solve(right));
        }
    }

    /// <summary>In dictionary order, in one array that is changed between steps.</summary>
    private static IEnumerable<int[]> Subsets(int count, int size)
    {
        int[] subset = [.. Enumerable.Range(0, size)];
        while (true)
        {
            yield return subset;

            // Raise the last place that has room, and let those after it follow on.
            var place = size - 1;
            while (place >= 0 && subset[place] == count - size + place)
                place--;

            if (place < 0)
                yield break;

            subset[place]++;
            for (var later = place + 1; later < size; later++)
                subset[later] = subset[later - 1] + 1;
        }
    }
}
