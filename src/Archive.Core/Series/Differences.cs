using System.Runtime.InteropServices;

namespace Archive.Core;

/// <summary>Finds the period indexes at which two sets of observations differ.</summary>
internal static class Differences
{
    /// <summary>The indexes that either one covers, the end excluded.</summary>
    public static (int Start, int End) Span(Observations a, Observations b) =>
        a.IsEmpty ? (b.Start, b.End)
        : b.IsEmpty ? (a.Start, a.End)
        : (Math.Min(a.Start, b.Start), Math.Max(a.End, b.End));

    /// <summary>The first index from <paramref name="index"/> on whose cells differ, or <paramref name="end"/>.</summary>
    public static int Next(Observations a, Observations b, int index, int end)
    {
        for (; index < end && Cell.Same(a.CellAt(index), b.CellAt(index)); index++)
        {
            if (index >= a.Start && index >= b.Start && index < a.End && index < b.End)
                index +=
                    MemoryMarshal
                        .Cast<double, long>(a.Cells[(index - a.Start)..])
                        .CommonPrefixLength(MemoryMarshal.Cast<double, long>(b.Cells[(index - b.Start)..])) - 1;
        }
        return index;
    }

    public static IEnumerable<int> All(Observations a, Observations b)
    {
        var (index, end) = Span(a, b);
        while ((index = Next(a, b, index, end)) < end)
            yield return index++;
    }
}
