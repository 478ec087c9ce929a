using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Spectral;

/// <summary>
/// The leading eigenpairs of a positive semi-definite Hermitian operator, by Lanczos's method with full reorthogonalisation.
/// A complex vector is its real parts followed by its imaginary parts.
/// </summary>
internal static class HermitianEigen
{
    private const double Tolerance = 1e-9;
    private const int CheckEvery = 6;

    /// <summary>At most <paramref name="count"/> pairs, largest first: fewer where the operator's rank is lower.</summary>
    public static (double[] Values, Matrix Vectors) Leading(Func<double[], double[]> apply, int size, int count)
    {
        var rng = new Rng(0, "HermitianEigen");
        var next = apply([.. Enumerable.Range(0, 2 * size).Select(_ => rng.NextDouble() - 0.5)]);
        List<double[]> basis = [],
            turned = [];
        List<double> diagonal = [],
            offDiagonal = [];
        for (var norm = Vectors.Norm(next); ; )
        {
            Vectors.Scale(1 / norm, next);
            basis.Add(next);
            turned.Add(TimesI(next));
            next = apply(next);
            diagonal.Add(Vectors.Dot(next, basis[^1]));

            // The two newest vectors hold nearly all that must go; once they are out, one pass over the rest is exact to rounding.
            foreach (var direction in basis.TakeLast(2).Concat(basis).Concat(turned))
                Vectors.Axpy(-Vectors.Dot(direction, next), direction, next);
            offDiagonal.Add(norm = Vectors.Norm(next));

            var isExhausted = basis.Count == size || !(norm > Tolerance * diagonal[0]);
            if (!isExhausted && (basis.Count < 2 * count || basis.Count % CheckEvery != 0))
                continue;
            var (values, mixes) = TridiagonalEigen.Leading(
                [.. diagonal],
                [.. offDiagonal[..^1], 0],
                Math.Min(count, basis.Count)
            );
            if (isExhausted || mixes.Row(basis.Count - 1).All(last => Math.Abs(last) * norm <= Tolerance * values[0]))
            {
                var kept = values.Count(value => value > Tolerance * values[0]);
                return (values[..kept], Matrix.FromColumns(basis) * mixes.Slice(.., ..kept));
            }
        }
    }

    private static double[] TimesI(double[] vector)
    {
        var size = vector.Length / 2;
        double[] result = [.. vector.AsSpan(size), .. vector.AsSpan(0, size)];
        Vectors.Scale(-1, result.AsSpan(0, size));
        return result;
    }
}
