using System.Buffers;
using System.Runtime.CompilerServices;

namespace Archive.Econometrics.Numerics;

/// <summary>
/// Matrix products. Every entry is one chain of fused multiply-adds in index order, so neither the tiling nor the vector width can move a bit.
/// </summary>
internal static unsafe class Products
{
    private const int Width = Operand.StripWidth,
        TileRows = Tiles.Rows,
        TileColumns = Tiles.MostColumns,
        BlockDepth = 248,
        BlockRows = 10 * TileRows;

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
        int rows = left.Count,
            columns = right.Count,
            blockDepth = Math.Min(BlockDepth, left.Depth);
        var result = new Matrix(rows, columns);

        // Tiles are laid from the bottom up, so the one that overhangs is at the top, where a triangle is narrow.
        var paddedRows = (rows + Width - 1) / Width * Width;
        var overhang = (TileRows - paddedRows % TileRows) % TileRows;
        var buffer = ArrayPool<double>.Shared.Rent(
            (overhang + paddedRows + (isSquare ? 0 : columns + Width)) * blockDepth + 8
        );
        Array.Clear(buffer, 0, overhang * blockDepth + 8);
        fixed (
            double* unaligned = buffer,
                target = result.Data
        )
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
                    for (var column = 0; column < (isSquare ? bottom : columns); column += TileColumns)
                    for (var row = top; row < bottom; row += TileRows)
                    {
                        if (isSquare && row + TileRows <= column)
                            continue;
                        double* a = packedLeft + row * depth,
                            b = packedRight + column * depth,
                            c = target + (long)column * rows + row;
                        if (row >= 0 && row + TileRows <= rows && column + TileColumns <= columns)
                            Tiles.Add(a, b, depth, c, rows, TileColumns);
                        else
                            EdgeTile(
                                a,
                                b,
                                depth,
                                c,
                                rows,
                                Math.Max(0, -row),
                                Math.Min(TileRows, rows - row),
                                Math.Min(TileColumns, columns - column)
                            );
                    }
                }
            }
        }
        ArrayPool<double>.Shared.Return(buffer);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EdgeTile(
        double* a,
        double* b,
        int depth,
        double* c,
        int stride,
        int firstRow,
        int endRow,
        int columns
    )
    {
        var whole = stackalloc double[TileRows * TileColumns];
        for (var column = 0; column < columns; column++)
        for (var row = firstRow; row < endRow; row++)
            whole[column * TileRows + row] = c[column * stride + row];
        Tiles.Add(a, b, depth, whole, TileRows, columns);
        for (var column = 0; column < columns; column++)
        for (var row = firstRow; row < endRow; row++)
            c[column * stride + row] = whole[column * TileRows + row];
    }
}
