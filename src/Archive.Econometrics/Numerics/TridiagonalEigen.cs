using System.Runtime.CompilerServices;

namespace Archive.Econometrics.Numerics;

/// <summary>Eigenpairs of a symmetric tridiagonal matrix, by the implicit QL method.</summary>
internal static class TridiagonalEigen
{
    private const int MaxSweeps = 100;

    /// <summary>
    /// The rotations are noted and then undone on the wanted vectors alone, so a few vectors cost little more than the
    /// values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double[] Values, Matrix Vectors) Leading(
        ReadOnlySpan<double> diagonal,
        ReadOnlySpan<double> offDiagonal,
        int count
    )
    {
        var sweeps = new List<(int First, double[] Rotations)>();
        var values = Diagonalise(diagonal, offDiagonal, sweeps);
        int[] order = [.. Enumerable.Range(0, values.Length).OrderByDescending(index => values[index]).Take(count)];

        // Row k starts as the unit vector of the k-th largest value, and ends as its eigenvector.
        var transposed = Matrix.Create(count, values.Length, (vector, entry) => order[vector] == entry ? 1 : 0);
        sweeps.Reverse();
        foreach (var (first, rotations) in sweeps)
            for (var i = 0; 2 * i < rotations.Length; i++)
            {
                var cosine = rotations[2 * i];
                var sine = rotations[2 * i + 1];
                Vectors.Rotate(cosine, -sine, transposed.Column(first + i), transposed.Column(first + i + 1));
            }

        return (Array.ConvertAll(order, index => values[index]), transposed.Transpose());
    }

    /// <summary>All the eigenvalues, in no particular order.</summary>
    public static double[] Values(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> offDiagonal) =>
        Diagonalise(diagonal, offDiagonal, []);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Diagonalise(
        ReadOnlySpan<double> diagonal,
        ReadOnlySpan<double> offDiagonal,
        List<(int First, double[] Rotations)> sweeps
    )
    {
        // As in the textbooks, d is the diagonal and e the entries beside it.
        double[] d = [.. diagonal];
        double[] e = [.. offDiagonal];
        var negligible = 1e-16 * d.Zip(e, (a, b) => Math.Abs(a) + Math.Abs(b)).DefaultIfEmpty().Max();
        for (var first = 0; first < d.Length; first++)
        for (var sweep = 0; ; sweep++)
        {
            var last = first;
            while (last < d.Length - 1 && !(Math.Abs(e[last]) <= negligible))
                last++;

            if (last == first)
                break;

            if (sweep == MaxSweeps)
                throw new EstimationException(EstimationException.NoConvergence, "The eigenvalues did not converge.");

            sweeps.Add((first, Sweep(d, e, first, last)));
        }

        return d;
    }

    /// <summary>
    /// Chases one bulge up the block, shifted by the eigenvalue of its top corner nearer to d[first]. Returns each
    /// row's cosine and sine.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Sweep(double[] d, double[] e, int first, int last)
    {
        var rotations = new double[2 * (last - first)];
        var gap = (d[first + 1] - d[first]) / (2 * e[first]);
        var lead = d[last] - d[first] + e[first] / (gap + Math.CopySign(Math.Sqrt(gap * gap + 1), gap));
        double sine = 1;
        double cosine = 1;
        double moved = 0;
        for (var i = last - 1; i >= first; i--)
        {
            var bulge = sine * e[i];
            var kept = cosine * e[i];
            var length = Math.Sqrt(bulge * bulge + lead * lead);
            e[i + 1] = length;
            sine = length == 0 ? 0 : bulge / length;
            cosine = length == 0 ? 1 : lead / length;

            var below = d[i + 1] - moved;
            var mixed = (d[i] - below) * sine + 2 * cosine * kept;
            moved = sine * mixed;
            d[i + 1] = below + moved;
            lead = cosine * mixed - kept;

            rotations[2 * (i - first)] = cosine;
            rotations[2 * (i - first) + 1] = sine;
        }

        d[first] -= moved;
        e[first] = lead;
        e[last] = 0;
        return rotations;
    }
}
