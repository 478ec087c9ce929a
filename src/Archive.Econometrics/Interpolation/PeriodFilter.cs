using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Interpolation;

/// <summary>
/// The Kalman filter of a <see cref="DailyProcess"/> that is seen only through its periods' sums. It moves a whole
/// period at a step.
/// </summary>
internal sealed class PeriodFilter
{
    /// <summary>By number of days: the state that a unit of today's value, or of yesterday's, leads to.</summary>
    private readonly (DayState OfToday, DayState OfYesterday)[] _responses;

    /// <summary>A period whose value is NaN has not been published.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PeriodFilter(DailyProcess process, int[] lengths, double[] values)
    {
        Process = process;
        Steps = GC.AllocateUninitializedArray<Step>(lengths.Length);

        var longest = lengths.Max();
        var noise = new DayMatrix[longest + 1];
        _responses = new (DayState, DayState)[longest + 1];
        _responses[0] = (new(1, 0, 0), new(0, 1, 0));
        for (var days = 1; days <= longest; days++)
        {
            _responses[days] = (
                process.Advance(_responses[days - 1].OfToday),
                process.Advance(_responses[days - 1].OfYesterday)
            );
            noise[days] = process.Advance(noise[days - 1]);
        }

        var opening = process.Stationary();

        // The sums' variances are multiplied up, and a logarithm is taken only when the product nears overflow.
        var product = 1.0;
        for (var period = 0; period < lengths.Length; period++)
        {
            var closing = Carry(opening, lengths[period], noise[lengths[period]]);
            var precision = lengths[period] == 0 || double.IsNaN(values[period]) ? 0 : 1 / closing.SS;
            var step = new Step(
                lengths[period],
                opening,
                precision,
                GainToday: closing.TS * precision,
                GainYesterday: closing.YS * precision
            );
            Steps[period] = step;
            opening = new(
                closing.TT - step.GainToday * closing.TS,
                closing.TY - step.GainToday * closing.YS,
                closing.YY - step.GainYesterday * closing.YS
            );
            if (precision == 0)
                continue;

            Published++;
            product *= closing.SS;
            if (product > 1e200)
            {
                LogDeterminant += PortableMath.Log(product);
                product = 1;
            }
        }
        LogDeterminant += PortableMath.Log(product);
    }

    public DailyProcess Process { get; }

    public Step[] Steps { get; }

    public int Published { get; }

    /// <summary>Of the covariance of the published sums.</summary>
    public double LogDeterminant { get; }

    /// <summary>Writes each published sum's surprise over its standard deviation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(double[] sums, Span<double> whitened)
    {
        DayState state = default;
        var row = 0;
        for (var period = 0; period < Steps.Length; period++)
        {
            state = Pass(period, state, sums[period], out var surprise);
            if (Steps[period].Precision > 0)
                whitened[row++] = surprise * Math.Sqrt(Steps[period].Precision);
        }
    }

    /// <summary>From the state before a period to the state after it, given its sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DayState Pass(int period, in DayState opening, double sum, out double surprise)
    {
        ref var step = ref Steps[period];
        var (a, b) = _responses[step.Days];
        surprise = step.Precision > 0 ? sum - (a.Sum * opening.Today + b.Sum * opening.Yesterday) : 0;
        return new(
            a.Today * opening.Today + b.Today * opening.Yesterday + step.GainToday * surprise,
            a.Yesterday * opening.Today + b.Yesterday * opening.Yesterday + step.GainYesterday * surprise,
            0
        );
    }

    /// <summary>The state's covariance so many days after it was p, given what those days' shocks add.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DayMatrix Carry(in DayMatrix p, int days, in DayMatrix noise)
    {
        var (a, b) = _responses[days];
        var withToday = Mix(p.TT, a, p.TY, b);
        var withYesterday = Mix(p.TY, a, p.YY, b);
        var today = Mix(a.Today, withToday, b.Today, withYesterday);
        var yesterday = Mix(a.Yesterday, withToday, b.Yesterday, withYesterday);
        return new(
            noise.TT + today.Today,
            noise.TY + today.Yesterday,
            noise.YY + yesterday.Yesterday,
            noise.TS + today.Sum,
            noise.YS + yesterday.Sum,
            noise.SS + a.Sum * withToday.Sum + b.Sum * withYesterday.Sum
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DayState Mix(double x, in DayState a, double y, in DayState b) =>
        new(x * a.Today + y * b.Today, x * a.Yesterday + y * b.Yesterday, x * a.Sum + y * b.Sum);

    /// <summary>
    /// One period: the state's covariance before it, and the precision of its sum, which is 0 if that is unpublished.
    /// </summary>
    internal readonly record struct Step(
        int Days,
        DayMatrix Opening,
        double Precision,
        double GainToday,
        double GainYesterday
    );
}
