namespace Archive.Econometrics.Dating;

/// <summary>What a swing must satisfy to count as a phase of the cycle, in rows.</summary>
/// <param name="Window">A candidate turn is the extreme of this many rows on each side.</param>
/// <param name="Ends">No turn lies among this many first or last rows.</param>
internal sealed record DatingRules(int Window, int MinPhase, int MinCycle, int Ends)
{
    /// <summary>Duarte, Issler and Spacov, appendix A.</summary>
    public static DatingRules Monthly { get; } = new(Window: 5, MinPhase: 6, MinCycle: 15, Ends: 6);

    /// <summary>Harding and Pagan's quarterly form.</summary>
    public static DatingRules Quarterly { get; } = new(Window: 2, MinPhase: 2, MinCycle: 5, Ends: 2);

    public static DatingRules Annual { get; } = new(Window: 1, MinPhase: 1, MinCycle: 2, Ends: 1);

    /// <summary>A contraction that is too short still counts if the series falls by at least this much.</summary>
    public double SharpFall { get; init; } = double.PositiveInfinity;
}
