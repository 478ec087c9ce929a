using System.Runtime.CompilerServices;

namespace Archive.Econometrics.Interpolation;

/// <summary>Durbin and Koopman's smoother, day by day, on the gains of a <see cref="PeriodFilter"/>.</summary>
internal static class DaySmoother
{
    /// <summary>Writes the process's expected value on each day, given the published sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Smooth(PeriodFilter filter, double[] sums, double[] days)
    {
        var process = filter.Process;
        var steps = filter.Steps;
        var openings = new DayState[steps.Length + 1];
        var surprises = new double[steps.Length];
        for (var period = 0; period < steps.Length; period++)
            openings[period + 1] = filter.Pass(period, openings[period], sums[period], out surprises[period]);

        // The weighted sum of the surprises still to come: Durbin and Koopman's r.
        DayState later = default;
        var end = days.Length;
        for (var period = steps.Length - 1; period >= 0; period--)
        {
            var step = steps[period];
            var start = end - step.Days;
            later = later with
            {
                Sum =
                    surprises[period] * step.Precision
                    - step.GainToday * later.Today
                    - step.GainYesterday * later.Yesterday,
            };
            for (var day = end - 1; day >= start; day--)
            {
                days[day] = later.Today + later.Sum;
                later = process.Retreat(later);
            }

            // The days now hold their shocks. Starting each period from its own smoothed state keeps rounding from
            // building up.
            var correction = step.Opening.Times(later);
            var state = new DayState(
                openings[period].Today + correction.Today,
                openings[period].Yesterday + correction.Yesterday,
                0
            );
            for (var day = start; day < end; day++)
            {
                state = process.Advance(state, days[day]);
                days[day] = state.Today;
            }

            end = start;
        }
    }

    /// <summary>
    /// The covariance, given the published sums, of the process one day back (T), two days back (Y) and
    /// the day's shock (S), added over all days but the first two.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DayMatrix Uncertainty(PeriodFilter filter, int dayCount)
    {
        var process = filter.Process;
        var steps = filter.Steps;
        var before = new DayMatrix[steps.Max(step => step.Days) + 1];

        // The entries of the result, kept apart so that they can stay in registers.
        var tt = 0.0;
        var ty = 0.0;
        var yy = 0.0;
        var ts = 0.0;
        var ys = 0.0;
        var ss = 0.0;

        // The variance of the weighted sum of the surprises still to come: Durbin and Koopman's N.
        DayMatrix later = default;
        var start = dayCount;
        for (var period = steps.Length - 1; period >= 0; period--)
        {
            var step = steps[period];
            start -= step.Days;
            before[0] = step.Opening;
            for (var day = 1; day < step.Days; day++)
                before[day] = process.Advance(before[day - 1]);

            var gain = new DayState(step.GainToday, step.GainYesterday, 0);
            var pulled = later.Times(gain);
            later = later with
            {
                TS = -pulled.Today,
                YS = -pulled.Yesterday,
                SS = step.Precision + later.Between(gain, gain),
            };
            for (var day = step.Days - 1; day >= 0 && start + day >= 2; day--)
            {
                later = process.Retreat(later, out var shock, out var cross);
                ref var p = ref before[day];
                var today = new DayState(p.TT, p.TY, p.TS);
                var yesterday = new DayState(p.TY, p.YY, p.YS);
                var withShock = p.Times(cross);
                var learnt = later.Times(today);
                tt += p.TT - today.Dot(learnt);
                ty += p.TY - yesterday.Dot(learnt);
                yy += p.YY - later.Between(yesterday, yesterday);
                ts -= withShock.Today;
                ys -= withShock.Yesterday;
                ss += 1 - shock;
            }
        }

        return new(tt, ty, yy, ts, ys, ss);
    }
}
