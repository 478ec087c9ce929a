using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Archive.Econometrics.Numerics;

/// <summary>
/// Matrix products. Every entry is one chain of fused multiply-adds in index order, so neither the tiling nor the vector width can move a bit.
/// </summary>
internal static unsafe class Products
{
    private const int Width = Operand.StripWidth, TileRows = 3 * Width, BlockDepth = 248, BlockRows = 10 * TileRows;

    /// <summary>L R', where both have the same depth.</summary>
    public static Matrix Multiply(Operand left, Operand right) => Multiply(left, right, isSquare: false);

    /// <summary>L L'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix Square(Operand operand)
    {
        var result = Multiply(operand, operand, isSquare: true);
        nint size = result.Rows;
        fixed (double* entries = result.Data)
            for (nint start = 0; start < size; start += 16)
                for (var column = start; column < size; column++)
                    for (nint row = start, end = Math.Min(start + 16, column); row < end; row++)
                        entries[column * size + row] = entries[row * size + column];
        return result;
    }

    /// <summary>Of a square, only the tiles that touch the lower triangle are computed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix Multiply(Operand left, Operand right, bool isSquare)
    {
        Matrix.Require(left.Depth == right.Depth);
        int rows = left.Count, columns = right.Count, blockDepth = Math.Min(BlockDepth, left.Depth);
        var result = new Matrix(rows, columns);

        // Tiles are laid from the bottom up, so the one that overhangs is at the top, where a triangle is narrow.
        var paddedRows = (rows + Width - 1) / Width * Width;
        var overhang = (TileRows - paddedRows % TileRows) % TileRows;
        var buffer = ArrayPool<double>.Shared.Rent((overhang + paddedRows + (isSquare ? 0 : columns + Width)) * blockDepth + 8);
        Array.Clear(buffer, 0, overhang * blockDepth + 8);
        fixed (double* unaligned = buffer, target = result.Data)
        {
            var packedLeft = (double*)(((nint)unaligned + 63) & ~63) + overhang * blockDepth;
            var packedRight = isSquare ? packedLeft : packedLeft + paddedRows * blockDepth;
            for (var from = 0; from < left.Depth; from += BlockDepth)
            {
                var depth = Math.Min(BlockDepth, left.Depth - from);
                left.Pack(from, depth, packedLeft);
                if (!isSquare)
                    right.Pack(from, depth, packedRight);
                for (var top = -overhang; top < rows; top += BlockRows)
                {
                    var bottom = Math.Min(rows, top + BlockRows);
                    for (var column = 0; column < (isSquare ? bottom : columns); column += Width)
                        for (var row = top; row < bottom; row += TileRows)
                        {
                            if (isSquare && row + TileRows <= column)
                                continue;
                            double* a = packedLeft + row * depth, b = packedRight + column * depth, c = target + (long)column * rows + row;
                            if (row >= 0 && row + TileRows <= rows && column + Width <= columns)
                                Tile(a, b, depth, c, rows);
                            else
                                EdgeTile(a, b, depth, c, rows, Math.Max(0, -row), Math.Min(TileRows, rows - row), Math.Min(Width, columns - column));
                        }
                }
            }
        }
        ArrayPool<double>.Shared.Return(buffer);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EdgeTile(double* a, double* b, int depth, double* c, int stride, int firstRow, int endRow, int columns)
    {
        var whole = stackalloc double[TileRows * Width];
        for (var column = 0; column < columns; column++)
            for (var row = firstRow; row < endRow; row++)
                whole[column * TileRows + row] = c[column * stride + row];
        Tile(a, b, depth, whole, TileRows);
        for (var column = 0; column < columns; column++)
            for (var row = firstRow; row < endRow; row++)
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
        nint strip = depth * Width, twoStrips = 2 * strip;
        for (var end = b + strip; b < end; a += Width, b += Width)
        {
            Vector256<double> top = Vector256.Load(a), mid = Vector256.Load(a + strip), low = Vector256.Load(a + twoStrips);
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
}
