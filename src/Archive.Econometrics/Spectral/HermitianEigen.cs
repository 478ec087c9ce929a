using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Spectral;

/// <summary>
/// The leading eigenpairs of a positive semi-definite Hermitian operator, by Lanczos's method with full
/// reorthogonalisation. A complex vector is its real parts followed by its imaginary parts.
/// </summary>
internal static class HermitianEigen
{
    /// <summary>
    /// Seeds the starting vector. Recorded results depend on this text, whatever the class is called.
    /// </summary>
    private const string SeedLabel = "HermitianEigen";

    private const double Tolerance = 1e-9;
    private const int CheckEvery = 6;

    /// <summary>
    /// At most <paramref name="count"/> pairs, largest first: fewer where the operator's rank is lower.
    /// </summary>
    public static (double[] Values, Matrix Vectors) Leading(Func<double[], double[]> apply, int size, int count)
    {
        var rng = new Rng(0, SeedLabel);
        var next = apply([.. Enumerable.Range(0, 2 * size).Select(_ => rng.NextDouble() - 0.5)]);
        var norm = Vectors.Norm(next);
        var basis = new List<double[]>();
        var basisTimesI = new List<double[]>();
        var diagonal = new List<double>();
        var offDiagonal = new List<double>();
        while (true)
        {
            Vectors.Scale(1 / norm, next);
            basis.Add(next);
            basisTimesI.Add(TimesI(next));
            next = apply(next);
            diagonal.Add(Vectors.Dot(next, basis[^1]));

            Orthogonalise(next, basis, basisTimesI);
            norm = Vectors.Norm(next);
            offDiagonal.Add(norm);

            var isExhausted = basis.Count == size || !(norm > Tolerance * diagonal[0]);
            var isCheckDue = basis.Count >= 2 * count && basis.Count % CheckEvery == 0;
            if (!isExhausted && !isCheckDue)
                continue;

            var (values, coordinates) = TridiagonalEigen.Leading(
                [.. diagonal],
                [.. offDiagonal[..^1], 0],
                Math.Min(count, basis.Count)
            );
            var negligible = Tolerance * values[0];

            // A pair's residual is its last coordinate times the norm of what is left over.
            if (isExhausted || coordinates.Row(basis.Count - 1).All(last => Math.Abs(last) * norm <= negligible))
            {
                var kept = values.Count(value => value > negligible);
                return (values[..kept], Matrix.FromColumns(basis) * coordinates.Slice(.., ..kept));
            }
        }
    }

    /// <summary>
    /// The two newest vectors hold nearly all that must go; once they are out, one pass over the rest is exact to
    /// rounding.
    /// </summary>
    private static void Orthogonalise(double[] vector, List<double[]> basis, List<double[]> basisTimesI)
    {
        foreach (var direction in basis.TakeLast(2).Concat(basis).Concat(basisTimesI))
            Vectors.Axpy(-Vectors.Dot(direction, vector), direction, vector);
    }

    private static double[] TimesI(double[] vector)
    {
        var size = vector.Length / 2;
        double[] result = [.. vector.AsSpan(size), .. vector.AsSpan(0, size)];
        Vectors.Scale(-1, result.AsSpan(0, size));
        return result;
    }
}
