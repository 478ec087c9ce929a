using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>
/// A close upper bound on the gain of each column's best split, for eight columns at a time. A row's count and its rounded deviation from
/// the node's mean share one integer, so one addition keeps both running totals. The bounds only rule columns out: no result holds their rounding.
/// </summary>
internal sealed unsafe class GainBounds(TrainingSet data)
{
    private const int Lanes = 8;

    private readonly ColumnRanks _ranks = data.Ranks;
    private readonly int[] _packed = new int[data.Rows], _rowRanks = new int[data.Rows * Lanes];

    // One slot for each place in a column's order and each lane; all 0 between scans.
    private readonly int[] _slots = GC.AllocateArray<int>((data.Rows + 1) * Lanes, pinned: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<int> rows, int[] counts, ReadOnlySpan<double> deviations, int size, ReadOnlySpan<int> columns, Span<double> bounds)
    {
        var countBits = BitOperations.Log2((uint)size) + 1;
        var unit = Pack(rows, counts, deviations, countBits);

        // Comparing every pair of a few rows is quicker than passing over the ranks of all.
        var isSparse = (long)rows.Length * rows.Length < 3 * data.Rows;
        fixed (int* unaligned = _slots)
        {
            var slots = (int*)(((nint)unaligned + 31) & ~31);
            for (var first = 0; first < columns.Length; first += Lanes)
            {
                var batch = columns.Slice(first, Math.Min(Lanes, columns.Length - first));
                if (isSparse)
                    FillByComparison(rows, batch, slots);
                else
                    FillByRank(rows, batch, slots);
                var roots = Vector256.Sqrt(Scan(slots, isSparse ? rows.Length : data.Rows, size, countBits));
                for (var lane = 0; lane < batch.Length; lane++)
                {
                    // Each row is off by under one unit and the total by none, so a root is off by under one unit as well.
                    var root = (roots[lane] * 1.0001 + 1.01) * unit;
                    bounds[first + lane] = root * root * size;
                }
            }
        }
    }

    /// <summary>The largest s^2 / (c (size - c)) in each lane, over the running sums s and counts c. Clears the slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector256<float> Scan(int* slots, int places, int size, int countBits)
    {
        Vector256<int> totals = default, mask = Vector256.Create((1 << countBits) - 1);
        Vector256<float> largest = default, sizes = Vector256.Create((float)size), nearlyZero = Vector256.Create(1e-6f);
        for (var end = slots + places * Lanes; slots < end; slots += Lanes)
        {
            totals += Vector256.Load(slots);
            Vector256<int>.Zero.Store(slots);
            var counts = totals & mask;
            Vector256<float> count = Vector256.ConvertToSingle(counts), sum = Vector256.ConvertToSingle(totals - counts);
            largest = Vector256.MaxNative(largest, sum * sum / Vector256.MultiplyAddEstimate(count, sizes - count, nearlyZero));
        }
        return largest * (1f / (1L << (2 * countBits)));
    }

    /// <summary>Rounds the running sum rather than each row, so that the total is exactly 0. Returns what one unit is worth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Pack(ReadOnlySpan<int> rows, int[] counts, ReadOnlySpan<double> deviations, int countBits)
    {
        double magnitude = 0, total = 0;
        foreach (var deviation in deviations)
            (magnitude, total) = (magnitude + Math.Abs(deviation), total + deviation);

        // No subset adds up to more than half the magnitude plus a unit for each row. Where the rows leave no room, or the mean's
        // own rounding is as large as the deviations, the unit is so coarse that every column is searched.
        var room = (1 << (31 - countBits)) - rows.Length - 2;
        var unit = room > 0 && Math.Abs(total) < 1e-3 * magnitude / room ? magnitude / room : 4 * magnitude;
        var (running, before, scale) = (0.0, 0, 1 / unit);
        for (var i = 0; i < rows.Length; i++)
        {
            running += deviations[i];
            var rounded = double.ConvertToIntegerNative<int>(Math.Round(running * scale));
            _packed[i] = ((rounded - before) << countBits) + counts[rows[i]];
            before = rounded;
        }
        return unit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillByRank(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, int* slots)
    {
        fixed (ushort* ranks = _ranks.ByColumn)
        fixed (int* packed = _packed)
            for (var lane = 0; lane < columns.Length; lane += 4, slots += 4)
            {
                // A short batch repeats its last column, into lanes that are not read.
                ushort* a = ranks + columns[lane] * data.Rows, b = ranks + columns[Math.Min(lane + 1, columns.Length - 1)] * data.Rows;
                ushort* c = ranks + columns[Math.Min(lane + 2, columns.Length - 1)] * data.Rows, d = ranks + columns[Math.Min(lane + 3, columns.Length - 1)] * data.Rows;
                FillFour(rows, packed, a, b, c, d, slots);
            }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FillFour(ReadOnlySpan<int> rows, int* packed, ushort* a, ushort* b, ushort* c, ushort* d, int* slots)
    {
        foreach (nint row in rows)
        {
            var value = *packed++;
            slots[(nint)a[row] * Lanes] += value;
            slots[(nint)b[row] * Lanes + 1] += value;
            slots[(nint)c[row] * Lanes + 2] += value;
            slots[(nint)d[row] * Lanes + 3] += value;
        }
    }

    /// <summary>Fills slot i so that the running total there is that of the rows ranked above row i. A split's gain is the same from either side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillByComparison(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, int* slots)
    {
        fixed (ushort* byRow = _ranks.ByRow)
        fixed (int* ranks = _rowRanks, packed = _packed)
        {
            var end = ranks;
            foreach (var row in rows)
            {
                var source = byRow + row * data.Columns;
                for (var lane = 0; lane < columns.Length; lane++)
                    end[lane] = source[columns[lane]];
                end += Lanes;
            }

            Vector256<int> before = default;
            for (var own = ranks; own < end; own += Lanes, slots += Lanes)
            {
                Vector256<int> rank = Vector256.Load(own), above = default;
                for (int* other = ranks, value = packed; other < end; other += Lanes, value++)
                    above += Vector256.GreaterThan(Vector256.Load(other), rank) & Vector256.Create(*value);
                (above - before).Store(slots);
                before = above;
            }
        }
    }
}
