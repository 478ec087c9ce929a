using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Dating;

/// <summary>
/// Harding and Pagan's common turning points of several series: the centres of clusters of their own turns.
/// </summary>
internal static class ReferenceCycle
{
    /// <summary>
    /// The common turns, each with the median distance from it to the series' nearest turns of its kind.
    /// </summary>
    /// <param name="reach">
    /// The paper's delta: the widest median distance in a cluster, and the least distance between two clusters of one
    /// kind.
    /// </param>
    public static List<(TurningPoint Turn, double Distance)> Of(
        IReadOnlyList<IReadOnlyList<TurningPoint>> chronologies,
        int rows,
        int reach
    )
    {
        var toPeaks = MedianDistances(chronologies, rows, peaks: true);
        var toTroughs = MedianDistances(chronologies, rows, peaks: false);
        double Distance(TurningPoint turn) => turn.IsPeak ? toPeaks[turn.Row] : toTroughs[turn.Row];

        var peaks = Centres(toPeaks, reach).Select(row => new TurningPoint(row, IsPeak: true));
        var troughs = Centres(toTroughs, reach).Select(row => new TurningPoint(row, IsPeak: false));
        var turns = Chronology.Alternate(peaks.Concat(troughs), turn => -Distance(turn));
        return [.. turns.Select(turn => (turn, Distance(turn)))];
    }

    private static double[] MedianDistances(
        IReadOnlyList<IReadOnlyList<TurningPoint>> chronologies,
        int rows,
        bool peaks
    )
    {
        var distances = new double[chronologies.Count];
        var medians = new double[rows];
        for (var row = 0; row < rows; row++)
        {
            for (var series = 0; series < distances.Length; series++)
                distances[series] = DistanceToNearest(chronologies[series], row, peaks);

            medians[row] = Vectors.Median(distances);
        }

        return medians;
    }

    private static int DistanceToNearest(IReadOnlyList<TurningPoint> turns, int row, bool peaks)
    {
        // A series without such a turn is as far from one as can be.
        var nearest = int.MaxValue - row;
        for (var i = 0; i < turns.Count; i++)
        {
            if (turns[i].IsPeak == peaks)
                nearest = Math.Min(nearest, Math.Abs(turns[i].Row - row));
        }

        return nearest;
    }

    private static List<int> Centres(double[] distances, int reach)
    {
        var centres = new List<int>();
        for (var t = 0; t < distances.Length; t++)
        {
            if (distances[t] > reach || HasLowerNeighbour(distances, t, reach))
                continue;

            if (centres.Count == 0 || t - centres[^1] > reach)
                centres.Add(t);
            else if (WinsTie(distances, t, centres[^1]))
                centres[^1] = t;
        }

        return centres;
    }

    private static bool HasLowerNeighbour(double[] distances, int row, int reach)
    {
        var start = Math.Max(0, row - reach);
        var end = Math.Min(distances.Length, row + reach + 1);
        return distances[start..end].Min() < distances[row];
    }

    /// <summary>Two equal minima are told apart by the first rows after them that differ.</summary>
    private static bool WinsTie(double[] distances, int later, int earlier) =>
        distances.AsSpan(later).SequenceCompareTo(distances.AsSpan(earlier, distances.Length - later)) < 0;
}
