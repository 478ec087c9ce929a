using System.Runtime.CompilerServices;

namespace Archive.Formats.Grids;

/// <summary>One row as a single string, so that a cell costs four bytes beyond its text.</summary>
/// <param name="Ends">Where each cell ends in <paramref name="Text"/>, with <see cref="Typed"/> set for a typed number.</param>
/// <param name="Line">The line or row of the file, from 1.</param>
internal readonly record struct GridRow(string Text, int[] Ends, int Line)
{
    public const int Typed = int.MinValue;

    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)column >= (uint)Ends.Length)
                return default;
            var start = column == 0 ? 0 : Ends[column - 1] & ~Typed;
            return Text.AsSpan(start, (Ends[column] & ~Typed) - start);
        }
    }

    public bool IsTyped(int column) => (uint)column < (uint)Ends.Length && Ends[column] < 0;
}
