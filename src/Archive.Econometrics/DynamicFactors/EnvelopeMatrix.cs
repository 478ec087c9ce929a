using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// A symmetric matrix that keeps each row from its first entry to the diagonal. Its Cholesky factor fits in the same
/// places.
/// </summary>
internal sealed class EnvelopeMatrix
{
    private readonly int[] _firstColumns;

    /// <summary>Where each row's column 0 would be.</summary>
    private readonly int[] _rowOrigins;
    private readonly double[] _data;

    public EnvelopeMatrix(int[] firstColumns)
    {
        _firstColumns = firstColumns;
        _rowOrigins = new int[firstColumns.Length];
        var used = 0;
        for (var row = 0; row < _firstColumns.Length; row++)
        {
            _rowOrigins[row] = used - _firstColumns[row];
            used = checked(used + row - _firstColumns[row] + 1);
        }

        _data = new double[used];
    }

    public ref double this[int row, int column] =>
        ref _data[row >= column ? _rowOrigins[row] + column : _rowOrigins[column] + row];

    /// <summary>Whether an entry on or below the diagonal has a place.</summary>
    public bool Holds(int row, int column) => column >= _firstColumns[row];

    /// <summary>Replaces the matrix by its lower Cholesky factor, and returns its log determinant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Factorise()
    {
        var logDeterminant = 0.0;
        for (var row = 0; row < _firstColumns.Length; row++)
        {
            for (var column = _firstColumns[row]; column < row; column++)
            {
                var from = Math.Max(_firstColumns[row], _firstColumns[column]);
                var explained = Vectors.Dot(RowPart(row, from, column), RowPart(column, from, column));
                this[row, column] = (this[row, column] - explained) / this[column, column];
            }

            var pivot = this[row, row] - Vectors.SumOfSquares(RowPart(row, _firstColumns[row], row));
            if (!(pivot > 0))
                throw new EstimationException(
                    EstimationException.Collinear,
                    "The factors cannot be told apart. Use fewer of them."
                );

            this[row, row] = Math.Sqrt(pivot);
            logDeterminant += PortableMath.Log(pivot);
        }

        return logDeterminant;
    }

    /// <summary>Once factorised: replaces b by the solution of A x = b.</summary>
    public void Solve(Span<double> values)
    {
        for (var row = 0; row < _firstColumns.Length; row++)
        {
            var first = _firstColumns[row];
            var explained = Vectors.Dot(RowPart(row, first, row), values[first..row]);
            values[row] = (values[row] - explained) / this[row, row];
        }

        for (var row = _firstColumns.Length - 1; row >= 0; row--)
        {
            var first = _firstColumns[row];
            values[row] /= this[row, row];
            Vectors.Axpy(-values[row], RowPart(row, first, row), values[first..row]);
        }
    }

    /// <summary>
    /// Once factorised: the entries of the inverse that lie in the envelope, by Takahashi's recursion, which needs no
    /// others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EnvelopeMatrix Inverse()
    {
        var inverse = new EnvelopeMatrix(_firstColumns);
        var weights = new double[_firstColumns.Length];
        var product = new double[_firstColumns.Length];
        var below = new int[_firstColumns.Length];
        var count = 0;
        for (var column = _firstColumns.Length - 1; column >= 0; column--)
        {
            // The later rows that reach this column. One that drops out never returns, and its weight stays 0.
            var kept = 0;
            var reciprocal = 1 / this[column, column];
            foreach (var row in below.AsSpan(0, count))
            {
                weights[row] = Holds(row, column) ? -this[row, column] * reciprocal : 0;
                product[row] = 0;
                if (Holds(row, column))
                    below[kept++] = row;
            }

            count = kept;

            // The inverse so far times the weights. Only a triangle is stored, so each row is also a column.
            var rows = below.AsSpan(0, count);
            foreach (var row in rows)
            {
                product[row] += Vectors.Dot(
                    inverse.RowPart(row, column + 1, row + 1),
                    weights.AsSpan((column + 1)..(row + 1))
                );
                Vectors.Axpy(weights[row], inverse.RowPart(row, column + 1, row), product.AsSpan((column + 1)..row));
            }

            var diagonal = reciprocal * reciprocal;
            foreach (var row in rows)
            {
                inverse[row, column] = product[row];
                diagonal += weights[row] * product[row];
            }
            inverse[column, column] = diagonal;
            below[count++] = column;
        }

        return inverse;
    }

    private Span<double> RowPart(int row, int from, int to) => _data.AsSpan(_rowOrigins[row] + from, to - from);
}
