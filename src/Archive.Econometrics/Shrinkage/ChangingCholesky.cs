using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Shrinkage;

/// <summary>
/// The Cholesky factor of a matrix that gains and loses a row and column at a time, each at the cost of one solve.
/// </summary>
internal sealed class ChangingCholesky
{
    // The factor is the top left corner.
    private Matrix _lower = new(0, 0);
    private int _size;

    public void Reset(Cholesky factor)
    {
        _lower = factor.Lower;
        _size = factor.Lower.Rows;
    }

    public void SolveInPlace(Span<double> values)
    {
        Triangular.SolveLower(_lower, values);
        Triangular.SolveUpper(_lower, values);
    }

    /// <summary>
    /// Turns a further row of the matrix into the factor's, and returns what that leaves of its diagonal entry, which
    /// comes last.
    /// </summary>
    public double Reduce(Span<double> row)
    {
        Triangular.SolveLower(_lower, row[.._size]);
        return row[_size] - Vectors.SumOfSquares(row[.._size]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(ReadOnlySpan<double> reducedRow, double remainder)
    {
        _lower = _lower.WithRoomFor(_size + 1);
        for (var column = 0; column < _size; column++)
            _lower[_size, column] = reducedRow[column];

        _lower[_size, _size] = Math.Sqrt(remainder);
        _size++;
    }

    /// <summary>
    /// Without that row, each later column has one entry above the diagonal, which a rotation with the column before
    /// clears.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int index)
    {
        for (var column = 0; column < _size; column++)
        {
            var from = Math.Max(index + 1, column);
            _lower.Column(column)[from.._size].CopyTo(_lower.Column(column)[(from - 1)..]);
        }

        _size--;
        for (var column = index; column < _size; column++)
        {
            var kept = _lower.Column(column)[column.._size];
            var cleared = _lower.Column(column + 1)[column.._size];
            var length = Math.Sqrt(kept[0] * kept[0] + cleared[0] * cleared[0]);
            Vectors.Rotate(kept[0] / length, -cleared[0] / length, kept, cleared);
        }
    }
}
