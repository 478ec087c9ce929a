namespace Archive.Econometrics.Dating;

/// <summary>Removes the candidate turns of a series that break the dating rules.</summary>
internal sealed class Censoring(double[] series, DatingRules rules)
{
    public List<TurningPoint> Alternate(IEnumerable<TurningPoint> turns) =>
        Chronology.Alternate(turns, turn => turn.Height(series));

    /// <summary>Of two peaks, or two troughs, that are too close, the weaker goes.</summary>
    public List<TurningPoint> WithoutShortCycles(List<TurningPoint> turns)
    {
        while (MendShortCycle(turns) is { } mended)
            turns = mended;
        return turns;
    }

    /// <summary>Every rule, again and again until all hold, since mending one can break another.</summary>
    public List<TurningPoint> Apply(IEnumerable<TurningPoint> candidates)
    {
        var awayFromEnds = candidates.Where(turn => turn.Row >= rules.Ends && turn.Row < series.Length - rules.Ends);
        var turns = Alternate(awayFromEnds);
        while (MendFirstBreach(turns) is { } mended)
            turns = mended;

        return turns;
    }

    /// <summary>Null when every rule holds, as each of the three below is when its own does.</summary>
    private List<TurningPoint>? MendFirstBreach(List<TurningPoint> turns) =>
        MendShortCycle(turns) ?? MendPhase(turns) ?? MendEnds(turns);

    private List<TurningPoint>? MendShortCycle(List<TurningPoint> turns)
    {
        for (var i = 2; i < turns.Count; i++)
        {
            if (turns[i].Row - turns[i - 2].Row >= rules.MinCycle)
                continue;

            var weaker = turns[i].Height(series) < turns[i - 2].Height(series) ? i : i - 2;
            return Without(turns, weaker);
        }

        return null;
    }

    /// <summary>
    /// A phase that is too short or runs the wrong way loses one of its ends: the one whose loss leaves the larger
    /// swings.
    /// </summary>
    private List<TurningPoint>? MendPhase(List<TurningPoint> turns)
    {
        for (var i = 1; i < turns.Count; i++)
        {
            var amplitude = Amplitude(turns[i - 1], turns[i]);
            var isSharpFall = turns[i - 1].IsPeak && amplitude >= rules.SharpFall;
            var isLongEnough = turns[i].Row - turns[i - 1].Row >= rules.MinPhase;
            if (amplitude > 0 && (isLongEnough || isSharpFall))
                continue;

            var withoutStart = Without(turns, i - 1);
            var withoutEnd = Without(turns, i);
            return Swings(withoutStart) > Swings(withoutEnd) ? withoutStart : withoutEnd;
        }

        return null;
    }

    /// <summary>
    /// Bry and Boschan's rule for the ends: a first or last peak is none if the series starts or ends above it, and
    /// likewise a trough.
    /// </summary>
    private List<TurningPoint>? MendEnds(List<TurningPoint> turns)
    {
        if (turns.Count == 0)
            return null;
        if (IsExceededAt(turns[0], 0))
            return Without(turns, 0);
        if (IsExceededAt(turns[^1], series.Length - 1))
            return Without(turns, turns.Count - 1);

        return null;
    }

    private bool IsExceededAt(TurningPoint turn, int row) =>
        (turn with { Row = row }).Height(series) > turn.Height(series);

    private double Amplitude(TurningPoint from, TurningPoint to) => from.Height(series) + to.Height(series);

    private double Swings(List<TurningPoint> turns) => turns.Zip(turns.Skip(1), Amplitude).Sum();

    private List<TurningPoint> Without(List<TurningPoint> turns, int index) =>
        Alternate(turns.Where((_, i) => i != index));
}
