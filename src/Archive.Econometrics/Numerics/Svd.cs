namespace Archive.Econometrics.Numerics;

/// <summary>
/// The thin decomposition A = U diag(Values) V' by Jacobi rotations, largest value first. Each column of V has its largest entry positive.
/// Where a value is 0, the taller of U and V has a column of zeros.
/// </summary>
internal sealed record Svd(Matrix U, double[] Values, Matrix V)
{
    private const int MostSweeps = 60;

    public static Svd Of(Matrix matrix)
    {
        var isTall = matrix.Rows >= matrix.Columns;
        var tall = isTall ? matrix.Copy() : matrix.Transpose();
        var square = Matrix.Identity(tall.Columns);
        var negligible = 1e-32 * Vectors.SumOfSquares(tall.Data);
        for (var sweep = 0; Sweep(tall, square, negligible); sweep++)
            if (sweep == MostSweeps)
                throw new EstimationException(EstimationException.NoConvergence, "The singular values did not converge.");

        double[] values = [.. Enumerable.Range(0, tall.Columns).Select(j => Vectors.Norm(tall.Column(j))).Select(norm => norm * norm <= negligible ? 0 : norm)];
        var (u, v) = isTall ? (tall, square) : (square, tall);
        for (var j = 0; j < values.Length; j++)
        {
            Vectors.Scale(values[j] == 0 ? 0 : 1 / values[j], tall.Column(j));
            Vectors.Scale(SymmetricEigen.FixSign(v.Column(j)), u.Column(j));
        }
        int[] order = [.. Enumerable.Range(0, values.Length).OrderByDescending(j => values[j])];
        return new Svd(u.SelectColumns(order), Array.ConvertAll(order, j => values[j]), v.SelectColumns(order));
    }

    /// <summary>Makes each pair of columns orthogonal in turn, and tells whether any pair needed it.</summary>
    private static bool Sweep(Matrix tall, Matrix square, double negligible)
    {
        var rotated = false;
        for (var i = 0; i < tall.Columns; i++)
            for (var j = i + 1; j < tall.Columns; j++)
            {
                Span<double> x = tall.Column(i), y = tall.Column(j);
                double xx = Vectors.SumOfSquares(x), yy = Vectors.SumOfSquares(y), xy = Vectors.Dot(x, y);
                if (Math.Min(xx, yy) <= negligible || Math.Abs(xy) <= 1e-15 * Math.Sqrt(xx) * Math.Sqrt(yy))
                    continue;
                var gap = (yy - xx) / (2 * xy);
                var tangent = 1 / (gap + Math.CopySign(Math.Sqrt(1 + gap * gap), gap));
                var cosine = 1 / Math.Sqrt(1 + tangent * tangent);
                Vectors.Rotate(cosine, cosine * tangent, x, y);
                Vectors.Rotate(cosine, cosine * tangent, square.Column(i), square.Column(j));
                rotated = true;
            }
        return rotated;
    }
}
