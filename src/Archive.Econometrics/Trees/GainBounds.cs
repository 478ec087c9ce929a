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
    private const int Lanes = 8,
        FewRows = 40,
        Table = ColumnRanks.MaxBins * 4;

    private readonly ColumnRanks _ranks = data.Ranks;
    private readonly int[] _packed = new int[data.Rows],
        _rowRanks = new int[FewRows * Lanes];

    // Four tables of bins by four lanes: the totals of the rows above the mean for each half of the lanes, then of those below it. All 0 between scans.
    private readonly int[] _slots = new int[4 * Table];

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
                    Fill(rows, batch, slots);
                var ratios = isSparse
                    ? ComparePairs(rows, batch, size, countMask)
                    : Scan(slots, batch, size, countMask, steepest);
                var roots = Vector256.Sqrt(ratios) * (1.0001f / (countMask + 1));
                for (var lane = 0; lane < batch.Length; lane++)
                {
                    // Each row is off by under one unit and the total by none, so a root is off by under one unit as well.
                    var root = (roots[lane] + 1.01) * unit;
                    bounds[first + lane] = root * root * size;
                }
            }
        }
    }

    /// <summary>In each lane, a bound on s^2 / (c (size - c)) over the running sums s and counts c. Clears the slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<float> Scan(int* slots, ReadOnlySpan<int> columns, int size, int countMask, float steepest)
    {
        Span<int> sharing = [0, 0, 0, 0, 0, 0, 0, 0];
        for (var lane = 0; lane < columns.Length; lane++)
            sharing[lane] = _ranks.SharesBins[columns[lane]] ? -1 : 0;
        Vector256<int> totals = default,
            mask = Vector256.Create(countMask),
            splitsWithin = Vector256.Create<int>(sharing);
        Vector256<float> largest = default,
            sizes = Vector256.Create((float)size),
            least = Vector256.Create(size - 1f),
            flattest = Vector256.Create(1 / steepest);
        for (var end = slots + 4 * _ranks.BinCount; slots < end; slots += 4)
        {
            var up = Vector256.Create(Vector128.Load(slots), Vector128.Load(slots + Table));
            var down = Vector256.Create(Vector128.Load(slots + 2 * Table), Vector128.Load(slots + 3 * Table));

            // Within a bin, the sum is highest if the rows above the mean come first, and lowest if those below it do.
            Vector256<int> highest = totals + (up & splitsWithin),
                lowest = totals + (down & splitsWithin);
            var sum = Vector256.ConvertToSingle(
                Vector256.Max(Vector256.AndNot(highest, mask), -Vector256.AndNot(lowest, mask))
            );
            Vector256<float> first = Vector256.ConvertToSingle(totals & mask),
                last = Vector256.ConvertToSingle((highest + lowest - totals) & mask);

            // c (size - c) is least at one end of the bin. Near the ends of the node it matters too that a sum needs enough rows to reach it.
            var ends = Vector256.MaxNative(Vector256.MinNative(first * (sizes - first), last * (sizes - last)), least);
            largest = Vector256.MaxNative(
                largest,
                sum * sum / Vector256.MaxNative(ends, sum * flattest * Vector256.MaxNative(first, sizes - last))
            );
            totals += up + down;
        }
        _slots.AsSpan().Clear();
        return largest;
    }

    /// <summary>0 where all the rows are on one side, since their sum is then exactly 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Ratio(Vector256<int> totals, Vector256<int> mask, Vector256<float> sizes)
    {
        Vector256<float> count = Vector256.ConvertToSingle(totals & mask),
            sum = Vector256.ConvertToSingle(Vector256.AndNot(totals, mask));
        return sum * sum / (count * (sizes - count) + Vector256.Create(1e-6f));
    }

    /// <summary>
    /// Rounds the running sum rather than each row, so that the total is exactly 0. Returns what a unit is worth, and the most that one draw adds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Unit, float Steepest) Pack(
        ReadOnlySpan<int> rows,
        int[] counts,
        ReadOnlySpan<double> deviations,
        int countBits
    )
    {
        double magnitude = 0,
            total = 0;
        foreach (var deviation in deviations)
        {
            magnitude = magnitude + Math.Abs(deviation);
            total = total + deviation;
        }

        // No subset adds up to more than half the magnitude plus a unit for each row. Where the rows leave no room, or the mean's
        // own rounding is as large as the deviations, the unit is so coarse that every column is searched.
        var room = (1 << (31 - countBits)) - rows.Length - 2;
        var unit = room > 0 && Math.Abs(total) < 1e-3 * magnitude / room ? magnitude / room : 4 * magnitude;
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
    private void Fill(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, int* slots)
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
        byte* a = starts[0],
            b = starts[1],
            c = starts[2],
            d = starts[3],
            e = starts[4],
            f = starts[5],
            g = starts[6],
            h = starts[7];
        for (; rows < end; rows++, packed++)
        {
            var row = (nint)(*rows);
            var value = *packed;
            var side = (long*)(slots + ((value >> 31) & (2 * Table)));
            ((int*)(side + a[row]))[0] += value;
            ((int*)(side + b[row]))[1] += value;
            ((int*)(side + c[row]))[2] += value;
            ((int*)(side + d[row]))[3] += value;
            ((int*)(side + e[row]))[Table] += value;
            ((int*)(side + f[row]))[Table + 1] += value;
            ((int*)(side + g[row]))[Table + 2] += value;
            ((int*)(side + h[row]))[Table + 3] += value;
        }
    }

    /// <summary>What <see cref="Scan"/> gives, from the total of the rows ranked above each row. A split's gain is the same from either side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<float> ComparePairs(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, int size, int countMask)
    {
        Span<int> lanes = [0, 0, 0, 0, 0, 0, 0, 0];
        columns.CopyTo(lanes);
        nint a = lanes[0],
            b = lanes[1],
            c = lanes[2],
            d = lanes[3],
            e = lanes[4],
            f = lanes[5],
            g = lanes[6],
            h = lanes[7];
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
                (end[0], end[1], end[2], end[3]) = (source[a], source[b], source[c], source[d]);
                (end[4], end[5], end[6], end[7]) = (source[e], source[f], source[g], source[h]);
                end += Lanes;
            }

            // Four rows at a time. Past the last row lie ranks left by other nodes, which are thresholds like any other.
            Vector256<float> largest = default,
                sizes = Vector256.Create((float)size);
            var mask = Vector256.Create(countMask);
            for (var own = ranks; own < end; own += 4 * Lanes)
            {
                Vector256<int> rank0 = Vector256.Load(own),
                    rank1 = Vector256.Load(own + Lanes),
                    rank2 = Vector256.Load(own + 2 * Lanes),
                    rank3 = Vector256.Load(own + 3 * Lanes);
                Vector256<int> above0 = default,
                    above1 = default,
                    above2 = default,
                    above3 = default;
                for (int* other = ranks, entry = packed; other < end; other += Lanes, entry++)
                {
                    Vector256<int> rank = Vector256.Load(other),
                        value = Vector256.Create(*entry);
                    above0 += Vector256.GreaterThan(rank, rank0) & value;
                    above1 += Vector256.GreaterThan(rank, rank1) & value;
                    above2 += Vector256.GreaterThan(rank, rank2) & value;
                    above3 += Vector256.GreaterThan(rank, rank3) & value;
                }
                largest = Vector256.MaxNative(
                    largest,
                    Vector256.MaxNative(Ratio(above0, mask, sizes), Ratio(above1, mask, sizes))
                );
                largest = Vector256.MaxNative(
                    largest,
                    Vector256.MaxNative(Ratio(above2, mask, sizes), Ratio(above3, mask, sizes))
                );
            }
            return largest;
        }
    }
}
