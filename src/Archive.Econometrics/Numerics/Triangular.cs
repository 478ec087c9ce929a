using System.Runtime.CompilerServices;

namespace Archive.Econometrics.Numerics;

/// <summary>Solves with the lower triangle L of a matrix's top left corner, which is as large as the vector.</summary>
internal static class Triangular
{
    /// <summary>Replaces b by the solution of L x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SolveLower(Matrix lower, Span<double> values)
    {
        // Four unknowns are solved for at a time, and then taken out of the later rows in one pass.
        Span<double> factors = [0, 0, 0, 0];
        for (var first = 0; first < values.Length; first += 4)
        {
            var end = Math.Min(first + 4, values.Length);
            for (var j = first; j < end; j++)
            {
                values[j] /= lower[j, j];
                var factor = -values[j];
                factors[j - first] = factor;
                for (var i = j + 1; i < end; i++)
                    values[i] = Math.FusedMultiplyAdd(factor, lower[i, j], values[i]);
            }

            if (end < values.Length)
                Vectors.AddCombination(factors, lower.Data.AsSpan(first * lower.Rows + end), lower.Rows, values[end..]);
        }
    }

    /// <summary>Replaces b by the solution of L'x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SolveUpper(Matrix lower, Span<double> values)
    {
        for (var j = values.Length - 1; j >= 0; j--)
        {
            var known = Vectors.Dot(lower.Column(j)[(j + 1)..values.Length], values[(j + 1)..]);
            values[j] = (values[j] - known) / lower[j, j];
        }
    }
}
