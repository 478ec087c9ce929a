using System.Buffers;
using System.Runtime.CompilerServices;

namespace Archive.Econometrics.Numerics;

/// <summary>
/// Matrix products. Every entry is one chain of fused multiply-adds in index order, so neither the tiling nor the
/// vector width can move a bit.
/// </summary>
internal static unsafe class Products
{
    private const int Width = Operand.StripWidth;
    private const int TileRows = Tiles.Rows;
    private const int TileColumns = Tiles.MaxColumns;
    private const int BlockDepth = 248;
    private const int BlockRows = 10 * TileRows;
    private const int CacheLineBytes = 64;
    private const int AlignmentSlack = CacheLineBytes / sizeof(double);

    /// <summary>L R', where both have the same depth.</summary>
    public static Matrix Multiply(Operand left, Operand right) => Multiply(left, right, isSquare: false);

    /// <summary>L L'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix Square(Operand operand)
    {
        var result = Multiply(operand, operand, isSquare: true);
        MirrorLowerTriangle(result);
        return result;
    }

    /// <summary>Copies the lower triangle to the upper, in bands of rows that stay in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MirrorLowerTriangle(Matrix square)
    {
        const int BandRows = 16;
        nint size = square.Rows;
        fixed (double* entries = square.Data)
            for (nint start = 0; start < size; start += BandRows)
            for (var column = start; column < size; column++)
            for (nint row = start, end = Math.Min(start + BandRows, column); row < end; row++)
                entries[column * size + row] = entries[row * size + column];
    }

    /// <summary>Of a square, only the tiles that touch the lower triangle are computed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix Multiply(Operand left, Operand right, bool isSquare)
    {
        Matrix.Require(left.Depth == right.Depth);
        var rows = left.Count;
        var columns = right.Count;
        var blockDepth = Math.Min(BlockDepth, left.Depth);
        var result = new Matrix(rows, columns);

        // Tiles are laid from the bottom up, so the one that overhangs is at the top, where a triangle is narrow.
        var paddedRows = (rows + Width - 1) / Width * Width;
        var overhang = (TileRows - paddedRows % TileRows) % TileRows;

        var packedVectors = overhang + paddedRows + (isSquare ? 0 : columns + Width);
        var buffer = ArrayPool<double>.Shared.Rent(packedVectors * blockDepth + AlignmentSlack);
        Array.Clear(buffer, 0, overhang * blockDepth + AlignmentSlack);

        fixed (
            double* unaligned = buffer,
                target = result.Data
        )
        {
            var aligned = (double*)(((nint)unaligned + CacheLineBytes - 1) & ~(CacheLineBytes - 1));
            var packedLeft = aligned + overhang * blockDepth;
            var packedRight = isSquare ? packedLeft : packedLeft + paddedRows * blockDepth;
            for (var from = 0; from < left.Depth; from += BlockDepth)
            {
                var depth = Math.Min(BlockDepth, left.Depth - from);
                left.Pack(from, depth, packedLeft);
                if (!isSquare)
                    right.Pack(from, depth, packedRight);

                for (var top = -overhang; top < rows; top += BlockRows)
                    AddBlock(packedLeft, packedRight, depth, target, rows, columns, top, isSquare);
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
        return result;
    }

    /// <summary>
    /// Adds the packed strips' product to the result's block of rows that starts at <paramref name="top"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBlock(
        double* packedLeft,
        double* packedRight,
        int depth,
        double* target,
        int rows,
        int columns,
        int top,
        bool isSquare
    )
    {
        var bottom = Math.Min(rows, top + BlockRows);
        var endColumn = isSquare ? bottom : columns;
        for (var column = 0; column < endColumn; column += TileColumns)
        for (var row = top; row < bottom; row += TileRows)
        {
            if (isSquare && row + TileRows <= column)
                continue;

            var a = packedLeft + row * depth;
            var b = packedRight + column * depth;
            var c = target + (long)column * rows + row;
            if (row >= 0 && row + TileRows <= rows && column + TileColumns <= columns)
            {
                Tiles.Add(a, b, depth, c, rows, TileColumns);
                continue;
            }

            var firstRow = Math.Max(0, -row);
            var endRow = Math.Min(TileRows, rows - row);
            AddEdgeTile(a, b, depth, c, rows, firstRow, endRow, Math.Min(TileColumns, columns - column));
        }
    }

    /// <summary>
    /// A tile that overhangs the result is worked on in a whole copy, of which only the part inside is kept.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddEdgeTile(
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
