using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Supervised;

/// <summary>A bootstrap sample: how often each row was drawn, and the rows drawn at least once.</summary>
internal sealed class Resample(int[] counts)
{
    public int[] Counts => counts;

    public int[] Rows { get; } = Present(counts);

    /// <summary>The square root of the count of each of <see cref="Rows"/>.</summary>
    public double[] Roots => field ??= Array.ConvertAll(Rows, row => Math.Sqrt(counts[row]));

    /// <summary>Draws as many rows as there are, in blocks of neighbours that wrap round the end. Blocks of 1 give the ordinary bootstrap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Resample Draw(int rows, int blockLength, Rng rng)
    {
        var counts = new int[rows];
        for (var drawn = 0; drawn < rows; )
        for (
            int row = rng.NextInt(rows), end = drawn + Math.Min(blockLength, rows - drawn);
            drawn < end;
            drawn++, row = row + 1 == rows ? 0 : row + 1
        )
            counts[row]++;
        return new Resample(counts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Present(int[] counts)
    {
        var rows = new int[counts.Length];
        var found = 0;
        for (var row = 0; row < counts.Length; row++)
        {
            rows[found] = row;
            found += counts[row] > 0 ? 1 : 0;
        }
        return rows[..found];
    }
}
