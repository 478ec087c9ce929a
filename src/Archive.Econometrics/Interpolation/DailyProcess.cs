using System.Runtime.CompilerServices;

namespace Archive.Econometrics.Interpolation;

/// <summary>
/// A day's state: the unexplained part of the series today and yesterday, and its sum over the period so far.
/// </summary>
internal readonly record struct DayState(double Today, double Yesterday, double Sum)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(in DayState other) => Today * other.Today + Yesterday * other.Yesterday + Sum * other.Sum;
}

/// <summary>A symmetric matrix over <see cref="DayState"/>, whose parts are T(oday), Y(esterday) and S(um).</summary>
internal readonly record struct DayMatrix(double TT, double TY, double YY, double TS = 0, double YS = 0, double SS = 0)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DayState Times(in DayState v) =>
        new(
            TT * v.Today + TY * v.Yesterday + TS * v.Sum,
            TY * v.Today + YY * v.Yesterday + YS * v.Sum,
            TS * v.Today + YS * v.Yesterday + SS * v.Sum
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(in DayState left, in DayState right) => left.Dot(Times(right));
}

/// <summary>
/// (1 - Persistence L)(1 - ErrorPersistence L) u = a shock of variance 1. Carrying the running sum takes three states
/// where the lags of a month take 24, and lets each period have its own length.
/// </summary>
internal readonly struct DailyProcess(double persistence, double errorPersistence)
{
    private readonly double _onLag1 = persistence + errorPersistence;
    private readonly double _onLag2 = -persistence * errorPersistence;

    public double Persistence { get; } = persistence;

    public double ErrorPersistence { get; } = errorPersistence;

    public DayMatrix Stationary()
    {
        var variance =
            (1 - _onLag2)
            / ((1 + _onLag2) * (1 - Persistence * Persistence) * (1 - ErrorPersistence * ErrorPersistence));
        return new(variance, variance * _onLag1 / (1 - _onLag2), variance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DayState Advance(in DayState state, double shock = 0)
    {
        var today = _onLag1 * state.Today + (_onLag2 * state.Yesterday + shock);
        return new(today, state.Today, state.Sum + today);
    }

    /// <summary>The state's covariance one day later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DayMatrix Advance(in DayMatrix p)
    {
        var withToday = _onLag1 * p.TT + _onLag2 * p.TY;
        var withSum = _onLag1 * p.TS + _onLag2 * p.YS;
        var variance = _onLag1 * withToday + (_onLag2 * (_onLag1 * p.TY + _onLag2 * p.YY) + 1);
        return new(variance, withToday, p.TT, withSum + variance, p.TS + withToday, p.SS + 2 * withSum + variance);
    }

    /// <summary>The smoother's weighted sum of later surprises, one day earlier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DayState Retreat(in DayState r) =>
        new(_onLag1 * (r.Today + r.Sum) + r.Yesterday, _onLag2 * (r.Today + r.Sum), r.Sum);

    /// <summary>
    /// That sum's variance one day earlier. <paramref name="shock"/> is the variance of the day's smoothed shock, and
    /// <paramref name="cross"/> links the two.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DayMatrix Retreat(in DayMatrix n, out double shock, out DayState cross)
    {
        var withYesterday = n.TY + n.YS;
        shock = n.TT + 2 * n.TS + n.SS;
        cross = new(_onLag1 * shock + withYesterday, _onLag2 * shock, n.TS + n.SS);
        return new(
            _onLag1 * (cross.Today + withYesterday) + n.YY,
            _onLag2 * cross.Today,
            _onLag2 * cross.Yesterday,
            _onLag1 * cross.Sum + n.YS,
            _onLag2 * cross.Sum,
            n.SS
        );
    }
}
