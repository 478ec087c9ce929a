using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Archive.Econometrics.Numerics;

/// <summary>
/// Sums and summaries in one fixed order. <see cref="Vector256{T}"/> has four lanes on every processor, in hardware or
/// not.
/// </summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        ref var x = ref MemoryMarshal.GetReference(values);
        Vector256<double> even = default;
        Vector256<double> odd = default;
        var i = 0;
        for (; i + 8 <= values.Length; i += 8)
        {
            even += Load(ref x, i);
            odd += Load(ref x, i + 4);
        }

        var sum = Total(even + odd);
        for (; i < values.Length; i++)
            sum += values[i];

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Matrix.Require(left.Length == right.Length);
        ref var x = ref MemoryMarshal.GetReference(left);
        ref var y = ref MemoryMarshal.GetReference(right);

        // Four independent sums keep the multiplier busy. How they are grouped at the end is part of the result.
        Vector256<double> a = default;
        Vector256<double> b = default;
        Vector256<double> c = default;
        Vector256<double> d = default;
        var i = 0;
        for (; i + 16 <= left.Length; i += 16)
        {
            a = Vector256.FusedMultiplyAdd(Load(ref x, i), Load(ref y, i), a);
            b = Vector256.FusedMultiplyAdd(Load(ref x, i + 4), Load(ref y, i + 4), b);
            c = Vector256.FusedMultiplyAdd(Load(ref x, i + 8), Load(ref y, i + 8), c);
            d = Vector256.FusedMultiplyAdd(Load(ref x, i + 12), Load(ref y, i + 12), d);
        }

        for (; i + 4 <= left.Length; i += 4)
            a = Vector256.FusedMultiplyAdd(Load(ref x, i), Load(ref y, i), a);

        var sum = Total((a + b) + (c + d));
        for (; i < left.Length; i++)
            sum = Math.FusedMultiplyAdd(left[i], right[i], sum);

        return sum;
    }

    /// <summary>Adds <paramref name="factor"/> times <paramref name="source"/> to <paramref name="target"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Axpy(double factor, ReadOnlySpan<double> source, Span<double> target)
    {
        Matrix.Require(source.Length == target.Length);
        ref var x = ref MemoryMarshal.GetReference(source);
        ref var y = ref MemoryMarshal.GetReference(target);
        var factors = Vector256.Create(factor);
        var i = 0;
        for (; i + 8 <= source.Length; i += 8)
        {
            Vector256.FusedMultiplyAdd(factors, Load(ref x, i), Load(ref y, i)).StoreUnsafe(ref y, (nuint)i);
            Vector256
                .FusedMultiplyAdd(factors, Load(ref x, i + 4), Load(ref y, i + 4))
                .StoreUnsafe(ref y, (nuint)i + 4);
        }

        for (; i < source.Length; i++)
            target[i] = Math.FusedMultiplyAdd(factor, source[i], target[i]);
    }

    /// <summary>
    /// Adds to <paramref name="target"/> each factor times its column, where the columns start
    /// <paramref name="stride"/> apart. Gives the bits of one <see cref="Axpy"/> after another, with a quarter of the
    /// passes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddCombination(
        ReadOnlySpan<double> factors,
        ReadOnlySpan<double> columns,
        int stride,
        Span<double> target
    )
    {
        Matrix.Require(factors.IsEmpty || (factors.Length - 1L) * stride + target.Length <= columns.Length);
        ref var y = ref MemoryMarshal.GetReference(target);
        var j = 0;
        for (; j + 4 <= factors.Length; j += 4)
        {
            ref var a = ref Unsafe.Add(ref MemoryMarshal.GetReference(columns), j * stride);
            ref var b = ref Unsafe.Add(ref a, stride);
            ref var c = ref Unsafe.Add(ref b, stride);
            ref var d = ref Unsafe.Add(ref c, stride);
            var fa = Vector256.Create(factors[j]);
            var fb = Vector256.Create(factors[j + 1]);
            var fc = Vector256.Create(factors[j + 2]);
            var fd = Vector256.Create(factors[j + 3]);
            var i = 0;
            for (; i + 4 <= target.Length; i += 4)
            {
                var sums = Vector256.FusedMultiplyAdd(fa, Load(ref a, i), Load(ref y, i));
                sums = Vector256.FusedMultiplyAdd(fb, Load(ref b, i), sums);
                sums = Vector256.FusedMultiplyAdd(fc, Load(ref c, i), sums);
                sums = Vector256.FusedMultiplyAdd(fd, Load(ref d, i), sums);
                sums.StoreUnsafe(ref y, (nuint)i);
            }

            for (; i < target.Length; i++)
            {
                var sum = Math.FusedMultiplyAdd(fa[0], Unsafe.Add(ref a, i), target[i]);
                sum = Math.FusedMultiplyAdd(fb[0], Unsafe.Add(ref b, i), sum);
                sum = Math.FusedMultiplyAdd(fc[0], Unsafe.Add(ref c, i), sum);
                target[i] = Math.FusedMultiplyAdd(fd[0], Unsafe.Add(ref d, i), sum);
            }
        }

        for (; j < factors.Length; j++)
            Axpy(factors[j], columns.Slice(j * stride, target.Length), target);
    }

    /// <summary>Adds each entry's square to the same place in <paramref name="target"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddSquares(ReadOnlySpan<double> source, Span<double> target)
    {
        Matrix.Require(source.Length == target.Length);
        ref var x = ref MemoryMarshal.GetReference(source);
        ref var y = ref MemoryMarshal.GetReference(target);
        var i = 0;
        for (; i + 4 <= source.Length; i += 4)
            Vector256.FusedMultiplyAdd(Load(ref x, i), Load(ref x, i), Load(ref y, i)).StoreUnsafe(ref y, (nuint)i);

        for (; i < source.Length; i++)
            target[i] = Math.FusedMultiplyAdd(source[i], source[i], target[i]);
    }

    public static void Scale(double factor, Span<double> values) => Rescale(values, 0, factor, values);

    /// <summary>Writes (source - origin) times factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rescale(ReadOnlySpan<double> source, double origin, double factor, Span<double> target)
    {
        Matrix.Require(source.Length == target.Length);
        ref var x = ref MemoryMarshal.GetReference(source);
        ref var y = ref MemoryMarshal.GetReference(target);
        var origins = Vector256.Create(origin);
        var factors = Vector256.Create(factor);
        var i = 0;
        for (; i + 4 <= source.Length; i += 4)
            ((Load(ref x, i) - origins) * factors).StoreUnsafe(ref y, (nuint)i);

        for (; i < source.Length; i++)
            target[i] = (source[i] - origin) * factor;
    }

    /// <summary>Turns each pair (x, y) into (c x - s y, s x + c y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(double cosine, double sine, Span<double> first, Span<double> second)
    {
        Matrix.Require(first.Length == second.Length);
        ref var x = ref MemoryMarshal.GetReference(first);
        ref var y = ref MemoryMarshal.GetReference(second);
        var c = Vector256.Create(cosine);
        var s = Vector256.Create(sine);
        var i = 0;
        for (; i + 4 <= first.Length; i += 4)
        {
            var a = Load(ref x, i);
            var b = Load(ref y, i);
            (c * a - s * b).StoreUnsafe(ref x, (nuint)i);
            (s * a + c * b).StoreUnsafe(ref y, (nuint)i);
        }

        for (; i < first.Length; i++)
        {
            var a = first[i];
            var b = second[i];
            first[i] = cosine * a - sine * b;
            second[i] = sine * a + cosine * b;
        }
    }

    public static double[] Subtract(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var result = left.ToArray();
        Axpy(-1, right, result);
        return result;
    }

    public static double SumOfSquares(ReadOnlySpan<double> values) => Dot(values, values);

    public static double Norm(ReadOnlySpan<double> values) => Math.Sqrt(SumOfSquares(values));

    public static double Mean(ReadOnlySpan<double> values) => Sum(values) / values.Length;

    /// <summary>The values less their mean.</summary>
    public static double[] Centre(ReadOnlySpan<double> values)
    {
        var result = new double[values.Length];
        Rescale(values, Mean(values), 1, result);
        return result;
    }

    /// <summary>With divisor n - 1.</summary>
    public static double Variance(ReadOnlySpan<double> values) => SumOfSquares(Centre(values)) / (values.Length - 1);

    public static double Median(ReadOnlySpan<double> values) => Quantile(values, 0.5);

    /// <summary>Linear interpolation between order statistics: R's type 7 and numpy's default.</summary>
    public static double Quantile(ReadOnlySpan<double> values, double probability)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);

        var position = probability * (sorted.Length - 1);
        var below = (int)position;
        if (position == below)
            return sorted[below];

        return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }

    /// <summary>The first index of the largest absolute value.</summary>
    public static int IndexOfLargestMagnitude(ReadOnlySpan<double> values)
    {
        var best = 0;
        for (var i = 1; i < values.Length; i++)
            if (Math.Abs(values[i]) > Math.Abs(values[best]))
                best = i;

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double Total(Vector256<double> lanes) => (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ref double start, int index) => Vector256.LoadUnsafe(ref start, (nuint)index);
}
