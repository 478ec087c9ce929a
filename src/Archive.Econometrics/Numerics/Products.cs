using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Archive.Econometrics.Numerics;

/// <summary>
/// Matrix products. Every entry is one chain of fused multiply-adds in index order, so neither the tiling nor the vector width can move a bit.
/// </summary>
internal static unsafe class Products
{
    private const int TileRows = 12, TileColumns = 4, BlockDepth = 256, BlockRows = 120;

    /// <summary>L R', where both have the same depth.</summary>
    public static Matrix Multiply(Operand left, Operand right) => Multiply(left, right, lowerOnly: false);

    /// <summary>L L'.</summary>
    public static Matrix Square(Operand operand)
    {
        var result = Multiply(operand, operand, lowerOnly: true);
        for (var start = 0; start < result.Rows; start += 16)
            for (var column = start; column < result.Rows; column++)
                for (var row = start; row < Math.Min(start + 16, column); row++)
                    result[row, column] = result[column, row];
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix Multiply(Operand left, Operand right, bool lowerOnly)
    {
        Matrix.Require(left.Depth == right.Depth);
        int rows = left.Count, columns = right.Count;
        var result = new Matrix(rows, columns);
        var blockDepth = Math.Min(BlockDepth, left.Depth);
        var buffer = ArrayPool<double>.Shared.Rent((BlockRows + columns + TileColumns) * blockDepth + 8);
        fixed (double* unaligned = buffer, target = result.Data)
        {
            var packedLeft = (double*)(((nint)unaligned + 63) & ~63);
            var packedRight = packedLeft + BlockRows * blockDepth;
            for (var from = 0; from < left.Depth; from += BlockDepth)
            {
                var depth = Math.Min(BlockDepth, left.Depth - from);
                Pack(right, 0, columns, from, depth, TileColumns, packedRight);
                for (var top = 0; top < rows; top += BlockRows)
                {
                    var bottom = Math.Min(rows, top + BlockRows);
                    Pack(left, top, bottom, from, depth, TileRows, packedLeft);
                    for (var column = 0; column < (lowerOnly ? bottom : columns); column += TileColumns)
                        for (var row = top; row < bottom; row += TileRows)
                        {
                            if (lowerOnly && row + TileRows <= column)
                                continue;
                            double* a = packedLeft + (row - top) * depth, b = packedRight + column * depth, c = target + (long)column * rows + row;
                            if (row + TileRows <= rows && column + TileColumns <= columns)
                                Tile(a, b, depth, c, rows);
                            else
                                EdgeTile(a, b, depth, c, rows, Math.Min(TileRows, rows - row), Math.Min(TileColumns, columns - column));
                        }
                }
            }
        }
        ArrayPool<double>.Shared.Return(buffer);
        return result;
    }

    /// <summary>Lays rows out in strips of <paramref name="width"/>, in the order in which a tile reads them, padded with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(Operand operand, int first, int end, int from, int depth, int width, double* target)
    {
        long rowStep = operand.Transposed ? operand.Rows : 1, depthStep = operand.Transposed ? 1 : operand.Rows;
        fixed (double* data = operand.Data)
            for (var row = first; row < end; row += width, target += width * depth)
                for (var lane = 0; lane < width; lane += 4)
                {
                    double* source = data + (row + lane) * rowStep + from * depthStep, to = target + lane;
                    var present = end - row - lane;
                    if (present >= 4)
                        for (var k = 0; k < depth; k++, source += depthStep, to += width)
                            (to[0], to[1], to[2], to[3]) = (source[0], source[rowStep], source[2 * rowStep], source[3 * rowStep]);
                    else
                        for (var k = 0; k < depth; k++, source += depthStep, to += width)
                            for (var i = 0; i < 4; i++)
                                to[i] = i < present ? source[i * rowStep] : 0;
                }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EdgeTile(double* a, double* b, int depth, double* c, int stride, int rows, int columns)
    {
        var whole = stackalloc double[TileRows * TileColumns];
        for (var column = 0; column < columns; column++)
            for (var row = 0; row < rows; row++)
                whole[column * TileRows + row] = c[column * stride + row];
        Tile(a, b, depth, whole, TileRows);
        for (var column = 0; column < columns; column++)
            for (var row = 0; row < rows; row++)
                c[column * stride + row] = whole[column * TileRows + row];
    }

    /// <summary>Twelve accumulators, three inputs and one broadcast fill the sixteen vector registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(double* a, double* b, int depth, double* c0, int stride)
    {
        double* c1 = c0 + stride, c2 = c1 + stride, c3 = c2 + stride;
        Vector256<double> top0 = Vector256.Load(c0), mid0 = Vector256.Load(c0 + 4), low0 = Vector256.Load(c0 + 8);
        Vector256<double> top1 = Vector256.Load(c1), mid1 = Vector256.Load(c1 + 4), low1 = Vector256.Load(c1 + 8);
        Vector256<double> top2 = Vector256.Load(c2), mid2 = Vector256.Load(c2 + 4), low2 = Vector256.Load(c2 + 8);
        Vector256<double> top3 = Vector256.Load(c3), mid3 = Vector256.Load(c3 + 4), low3 = Vector256.Load(c3 + 8);
        for (var end = b + depth * TileColumns; b < end; a += TileRows, b += TileColumns)
        {
            Vector256<double> top = Vector256.Load(a), mid = Vector256.Load(a + 4), low = Vector256.Load(a + 8);
            var factor = Vector256.Create(b[0]);
            top0 = Vector256.FusedMultiplyAdd(top, factor, top0);
            mid0 = Vector256.FusedMultiplyAdd(mid, factor, mid0);
            low0 = Vector256.FusedMultiplyAdd(low, factor, low0);
            factor = Vector256.Create(b[1]);
            top1 = Vector256.FusedMultiplyAdd(top, factor, top1);
            mid1 = Vector256.FusedMultiplyAdd(mid, factor, mid1);
            low1 = Vector256.FusedMultiplyAdd(low, factor, low1);
            factor = Vector256.Create(b[2]);
            top2 = Vector256.FusedMultiplyAdd(top, factor, top2);
            mid2 = Vector256.FusedMultiplyAdd(mid, factor, mid2);
            low2 = Vector256.FusedMultiplyAdd(low, factor, low2);
            factor = Vector256.Create(b[3]);
            top3 = Vector256.FusedMultiplyAdd(top, factor, top3);
            mid3 = Vector256.FusedMultiplyAdd(mid, factor, mid3);
            low3 = Vector256.FusedMultiplyAdd(low, factor, low3);
        }
        Store(c0, top0, mid0, low0);
        Store(c1, top1, mid1, low1);
        Store(c2, top2, mid2, low2);
        Store(c3, top3, mid3, low3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(double* column, Vector256<double> top, Vector256<double> mid, Vector256<double> low)
    {
        top.Store(column);
        mid.Store(column + 4);
        low.Store(column + 8);
    }

    /// <summary>A matrix or its transpose, read as <see cref="Count"/> rows of length <see cref="Depth"/>.</summary>
    internal readonly record struct Operand(double[] Data, int Rows, int Columns, bool Transposed)
    {
        public Operand(Matrix matrix, bool transposed)
            : this(matrix.Data, matrix.Rows, matrix.Columns, transposed)
        {
        }

        public int Count => Transposed ? Columns : Rows;

        public int Depth => Transposed ? Rows : Columns;
    }
}
