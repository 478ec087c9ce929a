using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>A symmetric matrix that keeps each row from its first entry to the diagonal. Its Cholesky factor fits in the same places.</summary>
internal sealed class EnvelopeMatrix
{
    private readonly int[] _first;

    /// <summary>Where each row's column 0 would be.</summary>
    private readonly int[] _origin;
    private readonly double[] _data;

    public EnvelopeMatrix(int[] firstColumns)
    {
        _first = firstColumns;
        _origin = new int[firstColumns.Length];
        var used = 0;
        for (var row = 0; row < _first.Length; row++)
        {
            _origin[row] = used - _first[row];
            used = checked(used + row - _first[row] + 1);
        }
        _data = new double[used];
    }

    public ref double this[int row, int column] =>
        ref _data[row >= column ? _origin[row] + column : _origin[column] + row];

    /// <summary>Whether an entry on or below the diagonal has a place.</summary>
    public bool Holds(int row, int column) => column >= _first[row];

    /// <summary>Replaces the matrix by its lower Cholesky factor, and returns its log determinant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Factorise()
    {
        var logDeterminant = 0.0;
        for (var row = 0; row < _first.Length; row++)
        {
            for (var column = _first[row]; column < row; column++)
            {
                var from = Math.Max(_first[row], _first[column]);
                this[row, column] =
                    (this[row, column] - Vectors.Dot(Part(row, from, column), Part(column, from, column)))
                    / this[column, column];
            }
            var pivot = this[row, row] - Vectors.SumOfSquares(Part(row, _first[row], row));
            if (!(pivot > 0))
                throw new EstimationException(
                    EstimationException.Collinear,
                    "The factors cannot be told apart. Use fewer of them."
                );
            this[row, row] = Math.Sqrt(pivot);
            logDeterminant += Portable.Log(pivot);
        }
        return logDeterminant;
    }

    /// <summary>Once factorised: replaces b by the solution of A x = b.</summary>
    public void Solve(Span<double> values)
    {
        for (var row = 0; row < _first.Length; row++)
            values[row] =
                (values[row] - Vectors.Dot(Part(row, _first[row], row), values[_first[row]..row])) / this[row, row];
        for (var row = _first.Length - 1; row >= 0; row--)
            Vectors.Axpy(-(values[row] /= this[row, row]), Part(row, _first[row], row), values[_first[row]..row]);
    }

    /// <summary>Once factorised: the entries of the inverse that lie in the envelope, by Takahashi's recursion, which needs no others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EnvelopeMatrix Inverse()
    {
        var inverse = new EnvelopeMatrix(_first);
        double[] weights = new double[_first.Length],
            product = new double[_first.Length];
        var below = new int[_first.Length];
        var count = 0;
        for (var column = _first.Length - 1; column >= 0; column--)
        {
            // The later rows that reach this column. A row that no longer does never will again, and its weight stays 0.
            var kept = 0;
            var reciprocal = 1 / this[column, column];
            foreach (var row in below.AsSpan(0, count))
            {
                (weights[row], product[row]) = (Holds(row, column) ? -this[row, column] * reciprocal : 0, 0);
                if (Holds(row, column))
                    below[kept++] = row;
            }
            var rows = below.AsSpan(0, count = kept);
            foreach (var row in rows)
            {
                product[row] += Vectors.Dot(
                    inverse.Part(row, column + 1, row + 1),
                    weights.AsSpan((column + 1)..(row + 1))
                );
                Vectors.Axpy(weights[row], inverse.Part(row, column + 1, row), product.AsSpan((column + 1)..row));
            }

            var diagonal = reciprocal * reciprocal;
            foreach (var row in rows)
                diagonal += weights[row] * (inverse[row, column] = product[row]);
            inverse[column, column] = diagonal;
            below[count++] = column;
        }
        return inverse;
    }

    private Span<double> Part(int row, int from, int to) => _data.AsSpan(_origin[row] + from, to - from);
}
