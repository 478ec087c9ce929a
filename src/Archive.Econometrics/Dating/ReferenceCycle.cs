using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Dating;

/// <summary>Harding and Pagan's common turning points of several series: the centres of clusters of their own turns.</summary>
internal static class ReferenceCycle
{
    /// <summary>The common turns, each with the median distance from it to the series' nearest turns of its kind.</summary>
    /// <param name="reach">The paper's delta: the widest median distance in a cluster, and the least distance between two clusters of one kind.</param>
    public static List<(TurningPoint Turn, double Distance)> Of(
        IReadOnlyList<IReadOnlyList<TurningPoint>> chronologies,
        int rows,
        int reach
    )
    {
        var toPeaks = MedianDistances(chronologies, rows, peaks: true);
        var toTroughs = MedianDistances(chronologies, rows, peaks: false);
        var centres = Centres(toPeaks, reach)
            .Select(row => new TurningPoint(row, true))
            .Concat(Centres(toTroughs, reach).Select(row => new TurningPoint(row, false)));
        return [.. Chronology.Alternate(centres, turn => -Distance(turn)).Select(turn => (turn, Distance(turn)))];

        double Distance(TurningPoint turn) => (turn.IsPeak ? toPeaks : toTroughs)[turn.Row];
    }

    private static double[] MedianDistances(
        IReadOnlyList<IReadOnlyList<TurningPoint>> chronologies,
        int rows,
        bool peaks
    )
    {
        // A series without such a turn is as far from one as can be.
        var turnRows = chronologies
            .Select(turns =>
                turns
                    .Where(turn => turn.IsPeak == peaks)
                    .Select(turn => turn.Row)
                    .DefaultIfEmpty(int.MaxValue)
                    .ToArray()
            )
            .ToArray();
        return
        [
            .. Enumerable
                .Range(0, rows)
                .Select(t => Vectors.Median([.. turnRows.Select(own => (double)own.Min(row => Math.Abs(row - t)))])),
        ];
    }

    private static List<int> Centres(double[] distances, int reach)
    {
        var centres = new List<int>();
        for (var t = 0; t < distances.Length; t++)
        {
            if (
                distances[t] > reach
                || distances[Math.Max(0, t - reach)..Math.Min(distances.Length, t + reach + 1)].Min() < distances[t]
            )
                continue;
            if (centres.Count == 0 || t - centres[^1] > reach)
                centres.Add(t);
            else if (WinsTie(distances, t, centres[^1]))
                centres[^1] = t;
        }
        return centres;
    }

    /// <summary>Two equal minima are told apart by the first rows after them that differ.</summary>
    private static bool WinsTie(double[] distances, int later, int earlier) =>
        distances.AsSpan(later).SequenceCompareTo(distances.AsSpan(earlier, distances.Length - later)) < 0;
}
