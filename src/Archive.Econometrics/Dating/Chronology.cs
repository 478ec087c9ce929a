namespace Archive.Econometrics.Dating;

/// <summary>Lists of turning points, and the recession indicators that say the same.</summary>
internal static class Chronology
{
    /// <summary>
    /// 1 from the row after each peak through the next trough, else 0. Without any turn, all is expansion.
    /// </summary>
    public static double[] Recessions(IReadOnlyList<TurningPoint> turns, int rows)
    {
        var states = new double[rows];
        var startsInRecession = turns.Count > 0 && !turns[0].IsPeak;
        Array.Fill(states, startsInRecession ? 1 : 0);
        foreach (var turn in turns)
            states.AsSpan(turn.Row + 1).Fill(turn.IsPeak ? 1 : 0);
        return states;
    }

    /// <summary>
    /// The last row of each run of an indicator. A NaN is a row whose state is unknown, and no turn borders it.
    /// </summary>
    public static List<TurningPoint> Turns(double[] recessions)
    {
        var turns = new List<TurningPoint>();
        for (var row = 0; row < recessions.Length - 1; row++)
        {
            var changesPhase = recessions[row] + recessions[row + 1] == 1;
            if (changesPhase)
                turns.Add(new(row, IsPeak: recessions[row] == 0));
        }

        return turns;
    }

    /// <summary>
    /// Orders turns and keeps, of each run of one kind, the one of greatest strength; the later one where they tie.
    /// </summary>
    public static List<TurningPoint> Alternate(IEnumerable<TurningPoint> turns, Func<TurningPoint, double> strength)
    {
        var kept = new List<TurningPoint>();
        foreach (var turn in turns.OrderBy(turn => turn.Row))
        {
            if (kept.Count == 0 || kept[^1].IsPeak != turn.IsPeak)
                kept.Add(turn);
            else if (strength(turn) >= strength(kept[^1]))
                kept[^1] = turn;
        }

        return kept;
    }

    /// <summary>
    /// Pairs turns of one kind across two chronologies, closest pairs first and each turn once, none further apart than
    /// <paramref name="reach"/>. Returns, for each of <paramref name="turns"/>, the index of its partner among
    /// <paramref name="others"/>, or -1.
    /// </summary>
    public static int[] Match(IReadOnlyList<TurningPoint> turns, IReadOnlyList<TurningPoint> others, int reach)
    {
        var closestFirst =
            from i in Enumerable.Range(0, turns.Count)
            from j in Enumerable.Range(0, others.Count)
            let distance = Math.Abs(turns[i].Row - others[j].Row)
            where turns[i].IsPeak == others[j].IsPeak && distance <= reach
            orderby distance
            select (i, j);

        var partners = Enumerable.Repeat(-1, turns.Count).ToArray();
        var isTaken = new bool[others.Count];
        foreach (var (turn, other) in closestFirst)
        {
            if (partners[turn] >= 0 || isTaken[other])
                continue;

            partners[turn] = other;
            isTaken[other] = true;
        }

        return partners;
    }
}
