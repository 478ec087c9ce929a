using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Supervised;

/// <summary>A bootstrap sample: how often each row was drawn, and the rows drawn at least once.</summary>
internal sealed class BootstrapSample(int[] counts)
{
    public int[] Counts => counts;

    public int[] Rows { get; } = RowsDrawn(counts);

    /// <summary>The square root of the count of each of <see cref="Rows"/>.</summary>
    public double[] Roots => field ??= Array.ConvertAll(Rows, row => Math.Sqrt(counts[row]));

    /// <summary>
    /// Draws as many rows as there are, in blocks of neighbours that wrap round the end. Blocks of 1 give the ordinary
    /// bootstrap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BootstrapSample Draw(int rows, int blockLength, Rng rng)
    {
        var counts = new int[rows];
        var drawn = 0;
        while (drawn < rows)
        {
            var row = rng.NextInt(rows);
            var blockEnd = drawn + Math.Min(blockLength, rows - drawn);
            for (; drawn < blockEnd; drawn++)
            {
                counts[row]++;
                row = row + 1 == rows ? 0 : row + 1;
            }
        }

        return new BootstrapSample(counts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] RowsDrawn(int[] counts)
    {
        var rows = new int[counts.Length];
        var found = 0;
        for (var row = 0; row < counts.Length; row++)
        {
            // Every row is written, and one not drawn is then overwritten, which avoids an unpredictable branch.
            rows[found] = row;
            found += counts[row] > 0 ? 1 : 0;
        }

        return rows[..found];
    }
}
