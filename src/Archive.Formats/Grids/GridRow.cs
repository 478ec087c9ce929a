using System.Runtime.CompilerServices;

namespace Archive.Formats.Grids;

/// <summary>One row as a single string, so that a cell costs four bytes beyond its text.</summary>
/// <param name="ends">
/// Where each cell ends in <paramref name="text"/>, with <see cref="TypedFlag"/> set for a typed number.
/// </param>
/// <param name="line">The line or row of the file, from 1.</param>
internal sealed class GridRow(string text, int[] ends, int line)
{
    public const int TypedFlag = int.MinValue;

    private string _text = text;
    private int[] _ends = ends;

    public int Line => line;

    public int Width => Plain?.Width ?? _ends.Length;

    /// <summary>
    /// The row's bytes, where only its first cell has been decoded. The others are decoded when one is asked for.
    /// </summary>
    public PlainLine? Plain { get; init; }

    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)column >= (uint)_ends.Length && !TryDecodeCells(column))
                return default;

            var start = column == 0 ? 0 : _ends[column - 1] & ~TypedFlag;
            var end = _ends[column] & ~TypedFlag;
            return _text.AsSpan(start, end - start);
        }
    }

    public bool IsTyped(int column) => (uint)column < (uint)_ends.Length && _ends[column] < 0;

    private bool TryDecodeCells(int column)
    {
        if ((uint)column >= (uint)Width)
            return false;

        (_text, _ends) = Plain!.Cells();
        return true;
    }
}
