namespace Archive.Econometrics.Numerics;

/// <summary>Eigenpairs of a symmetric tridiagonal matrix, by the implicit QL method.</summary>
internal static class TridiagonalEigen
{
    private const int MostSweeps = 100;

    public static (double[] Values, Matrix Vectors) Leading(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> offDiagonal, int count)
    {
        var vectors = Matrix.Identity(diagonal.Length);
        var (values, order) = Solve(diagonal, offDiagonal, vectors, count);
        return (values, vectors.SelectColumns(order));
    }

    /// <summary>Applies every rotation to the columns of <paramref name="basis"/>, and returns the largest eigenvalues with their columns' numbers.</summary>
    public static (double[] Values, int[] Columns) Solve(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> offDiagonal, Matrix basis, int count)
    {
        double[] d = [.. diagonal], e = [.. offDiagonal];
        var negligible = 1e-16 * d.Zip(e, (a, b) => Math.Abs(a) + Math.Abs(b)).DefaultIfEmpty().Max();
        for (var first = 0; first < d.Length; first++)
            for (var sweep = 0; ; sweep++)
            {
                var last = first;
                while (last < d.Length - 1 && !(Math.Abs(e[last]) <= negligible))
                    last++;
                if (last == first)
                    break;
                if (sweep == MostSweeps)
                    throw new EstimationException(EstimationException.NoConvergence, "The eigenvalues did not converge.");
                Sweep(d, e, first, last, basis);
            }
        int[] order = [.. Enumerable.Range(0, d.Length).OrderByDescending(index => d[index]).Take(count)];
        return (Array.ConvertAll(order, index => d[index]), order);
    }

    /// <summary>Chases one bulge up the block, shifted by the eigenvalue of its top corner that is nearer to d[first].</summary>
    private static void Sweep(double[] d, double[] e, int first, int last, Matrix basis)
    {
        var gap = (d[first + 1] - d[first]) / (2 * e[first]);
        var lead = d[last] - d[first] + e[first] / (gap + Math.CopySign(Math.Sqrt(gap * gap + 1), gap));
        double sine = 1, cosine = 1, moved = 0;
        for (var i = last - 1; i >= first; i--)
        {
            double bulge = sine * e[i], kept = cosine * e[i];
            var length = e[i + 1] = Math.Sqrt(bulge * bulge + lead * lead);
            if (length == 0)
            {
                d[i + 1] -= moved;
                e[last] = 0;
                return;
            }
            (sine, cosine) = (bulge / length, lead / length);
            var below = d[i + 1] - moved;
            var mixed = (d[i] - below) * sine + 2 * cosine * kept;
            moved = sine * mixed;
            d[i + 1] = below + moved;
            lead = cosine * mixed - kept;
            Vectors.Rotate(cosine, sine, basis.Column(i), basis.Column(i + 1));
        }
        d[first] -= moved;
        (e[first], e[last]) = (lead, 0);
    }
}
