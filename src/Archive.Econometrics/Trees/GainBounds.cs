using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>
/// A close upper bound on the gain of each column's best split, for eight columns at a time. A row's count and its
/// rounded deviation from the node's mean share one integer, so one addition keeps both running totals. The bounds only
/// rule columns out: no result holds their rounding.
/// </summary>
internal sealed unsafe class GainBounds(TrainingSet data)
{
    private const int Lanes = 8;
    private const int FewRows = 40;
    private const int TableLength = ColumnRanks.MaxBins * 4;

    private readonly ColumnRanks _ranks = data.Ranks;
    private readonly int[] _packed = new int[data.Rows];
    private readonly int[] _rowRanks = new int[FewRows * Lanes];

    // Four tables of bins by four lanes: the totals of the rows above the mean for each half of the lanes, then of
    // those below it. All 0 between scans.
    private readonly int[] _slots = new int[4 * TableLength];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(
        ReadOnlySpan<int> rows,
        int[] counts,
        ReadOnlySpan<double> deviations,
        int size,
        ReadOnlySpan<int> columns,
        Span<double> bounds
    )
    {
        var countBits = BitOperations.Log2((uint)size) + 1;
        var (unit, steepest) = Pack(rows, counts, deviations, countBits);

        // Comparing every pair of a few rows is quicker than passing over the bins, and is exact.
        var isSparse = rows.Length <= FewRows;
        var countMask = (1 << countBits) - 1;
        fixed (int* slots = _slots)
        {
            for (var first = 0; first < columns.Length; first += Lanes)
            {
                var batch = columns.Slice(first, Math.Min(Lanes, columns.Length - first));
                if (!isSparse)
                    FillSlots(rows, batch, slots);

                var ratios = isSparse
                    ? ComparePairs(rows, batch, size, countMask)
                    : Scan(slots, batch, size, countMask, steepest);
                var roots = Vector256.Sqrt(ratios) * (1.0001f / (countMask + 1));
                for (var lane = 0; lane < batch.Length; lane++)
                {
                    // Each row is off by under one unit and the total by none, so a root is off by under one unit as
                    // well.
                    var root = (roots[lane] + 1.01) * unit;
                    bounds[first + lane] = root * root * size;
                }
            }
        }
    }

    /// <summary>
    /// In each lane, a bound on s^2 / (c (size - c)) over the running sums s and counts c. Clears the slots.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<float> Scan(int* slots, ReadOnlySpan<int> columns, int size, int countMask, float steepest)
    {
        // All bits are set in the lanes whose column has several values to a bin, and so may split within one.
        Span<int> sharing = [0, 0, 0, 0, 0, 0, 0, 0];
        for (var lane = 0; lane < columns.Length; lane++)
            sharing[lane] = _ranks.SharesBins[columns[lane]] ? -1 : 0;

        Vector256<int> totals = default;
        var mask = Vector256.Create(countMask);
        var splitsWithin = Vector256.Create<int>(sharing);
        Vector256<float> largest = default;
        var sizes = Vector256.Create((float)size);
        var least = Vector256.Create(size - 1f);
        var flattest = Vector256.Create(1 / steepest);
        for (var end = slots + 4 * _ranks.BinCount; slots < end; slots += 4)
        {
            var up = Vector256.Create(Vector128.Load(slots), Vector128.Load(slots + TableLength));
            var down = Vector256.Create(
                Vector128.Load(slots + 2 * TableLength),
                Vector128.Load(slots + 3 * TableLength)
            );

            // Within a bin, the sum is highest if the rows above the mean come first, and lowest if those below it do.
            var highest = totals + (up & splitsWithin);
            var lowest = totals + (down & splitsWithin);
            var largestMagnitude = Vector256.Max(Vector256.AndNot(highest, mask), -Vector256.AndNot(lowest, mask));
            var sum = Vector256.ConvertToSingle(largestMagnitude);
            var first = Vector256.ConvertToSingle(totals & mask);
            var last = Vector256.ConvertToSingle((highest + lowest - totals) & mask);

            // c (size - c) is least at one end of the bin. Near the ends of the node it matters too that a sum needs
            // enough rows to reach it.
            var ends = Vector256.MaxNative(Vector256.MinNative(first * (sizes - first), last * (sizes - last)), least);
            var neededToReach = sum * flattest * Vector256.MaxNative(first, sizes - last);
            largest = Vector256.MaxNative(largest, sum * sum / Vector256.MaxNative(ends, neededToReach));
            totals += up + down;
        }

        _slots.AsSpan().Clear();
        return largest;
    }

    /// <summary>0 where all the rows are on one side, since their sum is then exactly 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Ratio(Vector256<int> totals, Vector256<int> mask, Vector256<float> sizes)
    {
        var count = Vector256.ConvertToSingle(totals & mask);
        var sum = Vector256.ConvertToSingle(Vector256.AndNot(totals, mask));
        return sum * sum / (count * (sizes - count) + Vector256.Create(1e-6f));
    }

    /// <summary>
    /// Rounds the running sum rather than each row, so that the total is exactly 0. Returns what a unit is worth, and
    /// the most that one draw adds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Unit, float Steepest) Pack(
        ReadOnlySpan<int> rows,
        int[] counts,
        ReadOnlySpan<double> deviations,
        int countBits
    )
    {
        double magnitude = 0;
        double total = 0;
        foreach (var deviation in deviations)
        {
            magnitude += Math.Abs(deviation);
            total += deviation;
        }

        // No subset adds up to more than half the magnitude plus a unit for each row. Where the rows leave no room, or
        // the mean's own rounding is as large as the deviations, the unit is so coarse that every column is searched.
        var room = (1 << (31 - countBits)) - rows.Length - 2;
        var canBeFine = room > 0 && Math.Abs(total) < 1e-3 * magnitude / room;
        var unit = canBeFine ? magnitude / room : 4 * magnitude;

        var running = 0.0;
        var before = 0;
        var scale = 1 / unit;
        var steepest = 1f;
        for (var i = 0; i < rows.Length; i++)
        {
            running += deviations[i];
            var rounded = double.ConvertToIntegerNative<int>(Math.Round(running * scale));
            _packed[i] = ((rounded - before) << countBits) + counts[rows[i]];
            steepest = float.MaxNative(steepest, Math.Abs(rounded - before) / (float)counts[rows[i]]);
            before = rounded;
        }

        return (unit, steepest * (1 << countBits));
    }

    /// <summary>A short batch repeats its last column, into lanes that are not read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSlots(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, int* slots)
    {
        var starts = stackalloc byte*[Lanes];
        fixed (byte* bins = _ranks.Bins)
        fixed (
            int* packed = _packed,
                first = rows
        )
        {
            for (var lane = 0; lane < Lanes; lane++)
                starts[lane] = bins + columns[Math.Min(lane, columns.Length - 1)] * data.Rows;

            AddRows(first, first + rows.Length, packed, starts, slots);
        }
    }

    /// <summary>Most of a forest's time is spent here. It stands alone so that every pointer gets a register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddRows(int* rows, int* end, int* packed, byte** starts, int* slots)
    {
        var a = starts[0];
        var b = starts[1];
        var c = starts[2];
        var d = starts[3];
        var e = starts[4];
        var f = starts[5];
        var g = starts[6];
        var h = starts[7];
        for (; rows < end; rows++, packed++)
        {
            var row = (nint)(*rows);
            var value = *packed;

            // A negative value goes to the second pair of tables. A bin is stored doubled, so stepping that many longs
            // reaches its four ints.
            var side = (long*)(slots + ((value >> 31) & (2 * TableLength)));
            ((int*)(side + a[row]))[0] += value;
            ((int*)(side + b[row]))[1] += value;
            ((int*)(side + c[row]))[2] += value;
            ((int*)(side + d[row]))[3] += value;
            ((int*)(side + e[row]))[TableLength] += value;
            ((int*)(side + f[row]))[TableLength + 1] += value;
            ((int*)(side + g[row]))[TableLength + 2] += value;
            ((int*)(side + h[row]))[TableLength + 3] += value;
        }
    }

    /// <summary>
    /// What <see cref="Scan"/> gives, from the total of the rows ranked above each row. A split's gain is the same from
    /// either side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<float> ComparePairs(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, int size, int countMask)
    {
        Span<int> lanes = [0, 0, 0, 0, 0, 0, 0, 0];
        columns.CopyTo(lanes);
        nint a = lanes[0];
        nint b = lanes[1];
        nint c = lanes[2];
        nint d = lanes[3];
        nint e = lanes[4];
        nint f = lanes[5];
        nint g = lanes[6];
        nint h = lanes[7];
        fixed (ushort* byRow = _ranks.ByRow)
        fixed (
            int* ranks = _rowRanks,
                packed = _packed
        )
        {
            var end = ranks;
            foreach (var row in rows)
            {
                var source = byRow + row * data.Columns;
                end[0] = source[a];
                end[1] = source[b];
                end[2] = source[c];
                end[3] = source[d];
                end[4] = source[e];
                end[5] = source[f];
                end[6] = source[g];
                end[7] = source[h];
                end += Lanes;
            }

            // Four rows at a time. Past the last row lie ranks left by other nodes, which are thresholds like any
            // other.
            Vector256<float> largest = default;
            var sizes = Vector256.Create((float)size);
            var mask = Vector256.Create(countMask);
            for (var own = ranks; own < end; own += 4 * Lanes)
            {
                var rank0 = Vector256.Load(own);
                var rank1 = Vector256.Load(own + Lanes);
                var rank2 = Vector256.Load(own + 2 * Lanes);
                var rank3 = Vector256.Load(own + 3 * Lanes);
                Vector256<int> above0 = default;
                Vector256<int> above1 = default;
                Vector256<int> above2 = default;
                Vector256<int> above3 = default;
                for (int* other = ranks, entry = packed; other < end; other += Lanes, entry++)
                {
                    var rank = Vector256.Load(other);
                    var value = Vector256.Create(*entry);
                    above0 += Vector256.GreaterThan(rank, rank0) & value;
                    above1 += Vector256.GreaterThan(rank, rank1) & value;
                    above2 += Vector256.GreaterThan(rank, rank2) & value;
                    above3 += Vector256.GreaterThan(rank, rank3) & value;
                }

                var firstPair = Vector256.MaxNative(Ratio(above0, mask, sizes), Ratio(above1, mask, sizes));
                largest = Vector256.MaxNative(largest, firstPair);
                var secondPair = Vector256.MaxNative(Ratio(above2, mask, sizes), Ratio(above3, mask, sizes));
                largest = Vector256.MaxNative(largest, secondPair);
            }

            return largest;
        }
    }
}
