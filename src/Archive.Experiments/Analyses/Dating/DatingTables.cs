using Archive.Core;
using Archive.Experiments.Analyses.Support;

namespace Archive.Experiments.Analyses.Dating;

/// <summary>The tables of turning points and of recessions.</summary>
internal static class DatingTables
{
    public const string TurningPointsName = "turning-points";
    public const string KindColumn = "kind";
    public const string Peak = "peak";
    public const string Trough = "trough";

    public static string KindOf(bool isPeak) => isPeak ? Peak : Trough;

    public static Table TurningPoints(IReadOnlyList<DatedSeries> datings, string name = TurningPointsName)
    {
        // One series of the archive needs no column for its name.
        var isOneSeries = datings.Count == 1 && datings[0].Name is SeriesId;
        string[] columns = isOneSeries
            ? [KindColumn, PathTables.Period]
            : [KindColumn, PathTables.Period, PathTables.Series];

        var rows = new List<object?[]>();
        foreach (var dated in datings)
        {
            foreach (var turn in dated.Turns)
            {
                var kind = KindOf(turn.IsPeak);
                var period = dated.Periods[turn.Row];
                rows.Add(isOneSeries ? [kind, period] : [kind, period, dated.Name]);
            }
        }

        var notes = datings
            .Where(dated => dated.Name is SeriesId && dated.LooksSeasonal)
            .Select(
                Sentence (dated) =>
                    $"{dated.Name} looks seasonal, which can move its dates; --adjust takes the seasons out."
            );
        return new(name, columns, rows) { Title = TurningPointsTitle(datings), Notes = [.. notes] };
    }

    /// <summary>A recession at either end of the sample lacks its peak or its trough.</summary>
    public static Table Recessions(IReadOnlyList<DatedSeries> datings)
    {
        string[] columns = [PathTables.Series, "peak", "trough", "length", "change"];
        return new("recessions", columns, [.. datings.SelectMany(RecessionRows)]) { Title = "Recessions" };
    }

    private static Sentence TurningPointsTitle(IReadOnlyList<DatedSeries> datings)
    {
        if (datings.Count != 1)
            return "Turning points";

        var only = datings[0];
        return $"Turning points of {only.Name}, {only.Periods[0]} to {only.Periods[^1]}";
    }

    private static IEnumerable<object?[]> RecessionRows(DatedSeries dated)
    {
        var turns = dated.Turns;
        var periods = dated.Periods;
        if (turns.Count > 0 && !turns[0].IsPeak)
            yield return [dated.Name, null, periods[turns[0].Row], null, null];

        for (var index = 0; index < turns.Count; index++)
        {
            if (!turns[index].IsPeak)
                continue;

            var peak = turns[index].Row;
            if (index == turns.Count - 1)
            {
                yield return [dated.Name, periods[peak], null, null, null];
                yield break;
            }

            var trough = turns[index + 1].Row;
            var change = dated.Values?[trough] - dated.Values?[peak];
            yield return [dated.Name, periods[peak], periods[trough], trough - peak, change];
        }
    }
}
