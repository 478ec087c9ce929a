using System.Runtime.InteropServices;

namespace Archive.Core;

/// <summary>Finds the period indexes at which two sets of observations differ.</summary>
internal static class Differences
{
    /// <summary>The indexes that either one covers, the end excluded.</summary>
    public static (int Start, int End) Span(Observations a, Observations b)
    {
        if (a.IsEmpty)
            return (b.Start, b.End);

        if (b.IsEmpty)
            return (a.Start, a.End);

        return (Math.Min(a.Start, b.Start), Math.Max(a.End, b.End));
    }

    /// <summary>
    /// The first index from <paramref name="index"/> on whose cells differ, or <paramref name="end"/>.
    /// </summary>
    public static int Next(Observations a, Observations b, int index, int end)
    {
        while (index < end && Cell.HasSameBits(a.CellAt(index), b.CellAt(index)))
        {
            // Where both have cells, a whole stretch of equal ones is passed at once.
            var isInBoth = index >= a.Start && index >= b.Start && index < a.End && index < b.End;
            index += isInBoth ? BitsFrom(a, index).CommonPrefixLength(BitsFrom(b, index)) : 1;
        }

        return index;
    }

    public static IEnumerable<int> All(Observations a, Observations b)
    {
        var (start, end) = Span(a, b);
        for (var index = Next(a, b, start, end); index < end; index = Next(a, b, index + 1, end))
            yield return index;
    }

    private static ReadOnlySpan<long> BitsFrom(Observations observations, int index) =>
        MemoryMarshal.Cast<double, long>(observations.Cells[(index - observations.Start)..]);
}
