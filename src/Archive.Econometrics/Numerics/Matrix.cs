using System.Runtime.CompilerServices;

namespace Archive.Econometrics.Numerics;

/// <summary>
/// A dense matrix stored column by column. Only the indexer and the spans change it; every other member returns a copy.
/// </summary>
internal sealed class Matrix
{
    public Matrix(int rows, int columns)
        : this(rows, columns, new double[checked(rows * columns)]) { }

    /// <summary>Wraps <paramref name="data"/> without copying it.</summary>
    public Matrix(int rows, int columns, double[] data)
    {
        Require(rows >= 0 && columns >= 0 && data.Length == (long)rows * columns);
        Rows = rows;
        Columns = columns;
        Data = data;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The entries, column after column.</summary>
    public double[] Data { get; }

    public ref double this[int row, int column] => ref Data[column * Rows + row];

    /// <summary>Holds whatever was in memory: for a large matrix whose every entry is about to be written.</summary>
    public static Matrix Uninitialised(int rows, int columns) =>
        new(rows, columns, GC.AllocateUninitializedArray<double>(checked(rows * columns)));

    public static Matrix Create(int rows, int columns, Func<int, int, double> entry)
    {
        var result = new Matrix(rows, columns);
        for (var column = 0; column < columns; column++)
        for (var row = 0; row < rows; row++)
            result[row, column] = entry(row, column);

        return result;
    }

    public static Matrix FromColumns(params IReadOnlyList<double[]> columns)
    {
        var result = new Matrix(columns.Count == 0 ? 0 : columns[0].Length, columns.Count);
        for (var column = 0; column < columns.Count; column++)
        {
            Require(columns[column].Length == result.Rows);
            columns[column].CopyTo(result.Column(column));
        }

        return result;
    }

    public static Matrix FromRows(params IReadOnlyList<double[]> rows) => FromColumns(rows).Transpose();

    public static Matrix Identity(int size) => Create(size, size, (row, column) => row == column ? 1 : 0);

    public static Matrix FromDiagonal(params double[] diagonal) =>
        Create(diagonal.Length, diagonal.Length, (row, column) => row == column ? diagonal[row] : 0);

    /// <summary>The matrices' columns one after another.</summary>
    public static Matrix SideBySide(params IReadOnlyList<Matrix> parts)
    {
        var result = new Matrix(parts[0].Rows, parts.Sum(part => part.Columns));
        var offset = 0;
        foreach (var part in parts)
        {
            Require(part.Rows == result.Rows || part.Columns == 0);
            part.Data.CopyTo(result.Data, offset);
            offset += part.Data.Length;
        }

        return result;
    }

    public static Matrix operator +(Matrix left, Matrix right) => left.Plus(1, right);

    public static Matrix operator -(Matrix left, Matrix right) => left.Plus(-1, right);

    public static Matrix operator -(Matrix matrix) => -1 * matrix;

    public static Matrix operator *(Matrix left, Matrix right) => left.Times(right);

    public static double[] operator *(Matrix matrix, double[] vector) => matrix.Times(vector);

    public static Matrix operator *(double factor, Matrix matrix) =>
        new(matrix.Rows, matrix.Columns, Array.ConvertAll(matrix.Data, value => factor * value));

    public static Matrix operator *(Matrix matrix, double factor) => factor * matrix;

    public static Matrix operator /(Matrix matrix, double divisor) =>
        new(matrix.Rows, matrix.Columns, Array.ConvertAll(matrix.Data, value => value / divisor));

    public Span<double> Column(int column) => Data.AsSpan(column * Rows, Rows);

    public double[] Row(int row)
    {
        var result = new double[Columns];
        for (var column = 0; column < Columns; column++)
            result[column] = this[row, column];

        return result;
    }

    public double[] Diagonal() => [.. Enumerable.Range(0, Math.Min(Rows, Columns)).Select(index => this[index, index])];

    public Matrix Copy() => new(Rows, Columns, [.. Data]);

    /// <summary>
    /// For a square that grows a row and column at a time: itself if it has that size, or else a larger one with it in
    /// the top left corner.
    /// </summary>
    public Matrix WithRoomFor(int size)
    {
        if (size <= Rows)
            return this;

        var capacity = size + size / 4 + 23;
        var larger = new Matrix(capacity, capacity);
        for (var column = 0; column < Columns; column++)
            Column(column).CopyTo(larger.Column(column));

        return larger;
    }

    public Matrix Transpose()
    {
        var result = new Matrix(Columns, Rows);
        for (var column = 0; column < Columns; column++)
        for (var row = 0; row < Rows; row++)
            result[column, row] = this[row, column];

        return result;
    }

    public Matrix Slice(Range rows, Range columns)
    {
        var (firstColumn, columnCount) = columns.GetOffsetAndLength(Columns);
        var result = new Matrix(rows.GetOffsetAndLength(Rows).Length, columnCount);
        for (var column = 0; column < columnCount; column++)
            Column(firstColumn + column)[rows].CopyTo(result.Column(column));

        return result;
    }

    public Matrix SelectColumns(ReadOnlySpan<int> columns)
    {
        var result = new Matrix(Rows, columns.Length);
        for (var column = 0; column < columns.Length; column++)
            Column(columns[column]).CopyTo(result.Column(column));

        return result;
    }

    public Matrix SelectRows(ReadOnlySpan<int> rows)
    {
        var result = new Matrix(rows.Length, Columns);
        for (var column = 0; column < Columns; column++)
        {
            var source = Column(column);
            var target = result.Column(column);
            for (var row = 0; row < rows.Length; row++)
                target[row] = source[rows[row]];
        }

        return result;
    }

    /// <summary>A B.</summary>
    public Matrix Times(Matrix right) => Products.Multiply(Operand.RowsOf(this), Operand.ColumnsOf(right));

    /// <summary>A'B.</summary>
    public Matrix TransposeTimes(Matrix right) => Products.Multiply(Operand.ColumnsOf(this), Operand.ColumnsOf(right));

    /// <summary>A B'.</summary>
    public Matrix TimesTranspose(Matrix right) => Products.Multiply(Operand.RowsOf(this), Operand.RowsOf(right));

    /// <summary>A'A, exactly symmetric.</summary>
    public Matrix Gram() => Products.Square(Operand.ColumnsOf(this));

    /// <summary>A A', exactly symmetric.</summary>
    public Matrix RowGram() => Products.Square(Operand.RowsOf(this));

    /// <summary>A v.</summary>
    public double[] Times(ReadOnlySpan<double> vector)
    {
        Require(vector.Length == Columns);
        var result = new double[Rows];
        Vectors.AddCombination(vector, Data, Rows, result);
        return result;
    }

    /// <summary>A'v.</summary>
    public double[] TransposeTimes(ReadOnlySpan<double> vector)
    {
        var result = new double[Columns];
        for (var column = 0; column < Columns; column++)
            result[column] = Vectors.Dot(Column(column), vector);

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void Require(bool sizesAgree)
    {
        if (!sizesAgree)
            Fail();

        // The throw stands apart so that the check stays small enough to inline.
        static void Fail() => throw new ArgumentException("The sizes do not agree.");
    }

    private Matrix Plus(double factor, Matrix other)
    {
        Require(Rows == other.Rows && Columns == other.Columns);
        var result = Copy();
        Vectors.Axpy(factor, other.Data, result.Data);
        return result;
    }
}
