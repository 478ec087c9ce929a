namespace Archive.Econometrics.Dating;

/// <summary>Lists of turning points, and the recession indicators that say the same.</summary>
internal static class Chronology
{
    /// <summary>1 from the row after each peak through the next trough, else 0. Without any turn, all is expansion.</summary>
    public static double[] Recessions(IReadOnlyList<TurningPoint> turns, int rows)
    {
        var states = new double[rows];
        Array.Fill(states, turns is [{ IsPeak: false }, ..] ? 1 : 0);
        foreach (var turn in turns)
            states.AsSpan(turn.Row + 1).Fill(turn.IsPeak ? 1 : 0);
        return states;
    }

    /// <summary>The last row of each run of an indicator. A NaN is a row whose state is unknown, and no turn borders it.</summary>
    public static List<TurningPoint> Turns(double[] recessions) =>
        [
            .. Enumerable
                .Range(0, Math.Max(0, recessions.Length - 1))
                .Where(row => recessions[row] + recessions[row + 1] == 1)
                .Select(row => new TurningPoint(row, recessions[row] == 0)),
        ];

    /// <summary>Orders turns and keeps, of each run of one kind, the one of greatest strength; the later one where they tie.</summary>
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
    /// Pairs turns of one kind across two chronologies, closest pairs first and each turn once, none further apart than <paramref name="reach"/>.
    /// Returns, for each of <paramref name="turns"/>, the index of its partner among <paramref name="others"/>, or -1.
    /// </summary>
    public static int[] Match(IReadOnlyList<TurningPoint> turns, IReadOnlyList<TurningPoint> others, int reach)
    {
        var partners = Enumerable.Repeat(-1, turns.Count).ToArray();
        var taken = new bool[others.Count];
        var pairs =
            from i in Enumerable.Range(0, turns.Count)
            from j in Enumerable.Range(0, others.Count)
            let distance = Math.Abs(turns[i].Row - others[j].Row)
            where turns[i].IsPeak == others[j].IsPeak && distance <= reach
            orderby distance
            select (i, j);
        foreach (var (i, j) in pairs)
        {
            if (partners[i] < 0 && !taken[j])
                (partners[i], taken[j]) = (j, true);
        }
        return partners;
    }
}
