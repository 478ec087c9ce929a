using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests.Numerics;

public class LinearAlgebraTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(3, 0, 2)]
    [InlineData(13, 5, 7)]
    [InlineData(131, 300, 29)]
    public void Products_have_the_bits_of_the_plain_loop(int rows, int depth, int columns)
    {
        var a = Random(rows, depth);
        var b = Random(depth, columns);
        var plain = Matrix.Create(rows, columns, (i, j) =>
            Enumerable.Range(0, depth).Aggregate(0.0, (sum, k) => Math.FusedMultiplyAdd(a[i, k], b[k, j], sum))
        );

        Assert.Equal(plain.Data, (a * b).Data);
        Assert.Equal(plain.Data, a.Transpose().TransposeTimes(b).Data);
        Assert.Equal(plain.Data, a.TimesTranspose(b.Transpose()).Data);
        Assert.Equal(a.TransposeTimes(a).Data, a.Gram().Data);
        Assert.Equal(a.TimesTranspose(a).Data, a.RowGram().Data);
    }

    [Fact]
    public void Three_inverses_undo_the_matrix()
    {
        var data = Random(40, 9);
        var gram = data.Gram();
        var square = Random(9, 9);

        AssertClose(Matrix.Identity(9), gram * Cholesky.Of(gram).Inverse());
        AssertClose(Matrix.Identity(9), Cholesky.Of(gram).Solve(gram));
        AssertClose(Matrix.Identity(9), gram * Qr.Of(data).InverseGram());
        AssertClose(Matrix.Identity(9), square * Lu.Of(square).Inverse());
    }

    [Fact]
    public void Determinants_agree_between_factorisations_and_keep_their_sign()
    {
        var gram = Random(40, 9).Gram();

        Assert.Equal(Math.Log(Lu.Of(gram).Determinant), Cholesky.Of(gram).LogDeterminant, 1e-10);
        Assert.Equal(-2, Lu.Of(Matrix.FromRows([1, 2], [3, 4])).Determinant, 1e-14);
    }

    [Fact]
    public void A_singular_matrix_names_its_column()
    {
        var singular = Matrix.FromRows([1, 2], [2, 4]);

        var cholesky = Assert.Throws<EstimationException>(() => Cholesky.Of(singular));
        var lu = Assert.Throws<EstimationException>(() => Lu.Of(singular).Inverse());

        Assert.Equal(1, cholesky.Column);
        Assert.Equal(1, lu.Column);
    }

    [Fact]
    public void An_aliased_column_gets_zero()
    {
        var data = Matrix.FromColumns([1, 1, 1, 1], [2, 2, 2, 2], [0, 1, 2, 3]);
        var target = Matrix.FromColumns([1, 3, 2, 4]);

        var qr = Qr.Of(data);

        Assert.Equal([1], qr.Aliased);
        AssertClose(Matrix.FromColumns([1.3, 0, 0.8]), qr.Solve(target));
        AssertClose(Matrix.FromColumns([-0.3, 0.9, -0.9, 0.3]), qr.Residuals(target));
        AssertClose(data.SelectColumns([0, 2]), qr.Q() * qr.R());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(30, 12)]
    [InlineData(5, 40)]
    public void Eigenpairs_rebuild_the_matrix(int rows, int columns)
    {
        var gram = Random(rows, columns).Gram();

        var eigen = SymmetricEigen.Of(gram);

        var rebuilt = (eigen.Vectors * Matrix.FromDiagonal(eigen.Values)).TimesTranspose(eigen.Vectors);
        AssertClose(gram, rebuilt);
        AssertClose(Matrix.Identity(columns), eigen.Vectors.Gram());
        Assert.Equal(eigen.Values.OrderDescending(), eigen.Values);
    }

    [Fact]
    public void Leading_eigenvectors_stay_orthogonal_when_eigenvalues_repeat()
    {
        var turn = Qr.Of(Random(20, 20)).Q();
        var matrix = (turn * Matrix.FromDiagonal([5, 5, 5, 2, .. new double[16]])).TimesTranspose(turn);

        var (values, vectors) = SymmetricEigen.Leading(matrix, 6);

        AssertClose(Matrix.FromColumns([5, 5, 5, 2, 0, 0]), Matrix.FromColumns(values));
        AssertClose(Matrix.Identity(6), vectors.Gram());
        AssertClose(vectors * Matrix.FromDiagonal(values), matrix * vectors);
    }

    [Fact]
    public void A_Gram_matrix_with_a_copied_column_is_solved_without_the_copy()
    {
        var data = Random(50, 23);
        var withCopy = Matrix.SideBySide(data.Slice(.., ..2), data.Slice(.., 1..));
        var inverse = Qr.Of(data).InverseGram().Diagonal();

        var factor = Cholesky.OfGram(withCopy.Gram());

        Assert.Equal(23, factor.Rank);
        AssertClose(
            Matrix.FromColumns([.. inverse[..2], 0, .. inverse[2..]]),
            Matrix.FromColumns(factor.InverseDiagonal())
        );
    }

    private static Matrix Random(int rows, int columns)
    {
        var rng = new Rng(rows, columns);
        return Matrix.Create(rows, columns, (_, _) => rng.NextNormal());
    }

    private static void AssertClose(Matrix expected, Matrix actual) =>
        Assert.Equal(expected.Data, actual.Data, (a, b) => Math.Abs(a - b) < 1e-11);
}
