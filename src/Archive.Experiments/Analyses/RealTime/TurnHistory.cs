using Archive.Core;
using Archive.Econometrics.Dating;
using Archive.Experiments.Analyses.Dating;
using Archive.Experiments.Analyses.Support;

namespace Archive.Experiments.Analyses.RealTime;

/// <summary>
/// Follows turning points from vintage to vintage. A turn is the same as an earlier one of its kind and series that was
/// last dated, or failing that first dated, within a year of it.
/// </summary>
internal sealed class TurnHistory
{
    private readonly OrderedDictionary<string, List<TrackedTurn>> _turnsBySeries = [];
    private List<ComparedTurn> _lastComparison = [];
    private Moment? _firstVintage;

    public void Add(Moment vintage, Report report)
    {
        var reported = ReportReader.ReadTurns(report);
        if (reported is null)
            return;

        _firstVintage ??= vintage;
        _lastComparison = ReportReader.ReadComparison(report);
        foreach (var series in reported)
            _turnsBySeries.TryAdd(series.Key, []);

        // An index that could not be built in this vintage, or not that far back, has withdrawn nothing.
        var indexStarts = ReportReader.ReadIndexStarts(report);
        foreach (var (series, tracked) in _turnsBySeries)
        {
            if (indexStarts is null)
                Follow(tracked, [.. reported[series]], vintage, start: null);
            else if (indexStarts.TryGetValue(series, out var start))
                Follow(tracked, [.. reported[series]], vintage, start);
        }
    }

    public IEnumerable<Table> Tables() => _firstVintage is null ? [] : [CallsTable(), MovesTable()];

    /// <summary>
    /// Gives the tracked turns their dates in this vintage, withdraws those without one, and tracks the new ones.
    /// </summary>
    /// <param name="start">Turns before this period are left as they were.</param>
    private static void Follow(List<TrackedTurn> tracked, List<DatedTurn> reported, Moment vintage, TimePeriod? start)
    {
        // Standing turns come first, so that a tie does not revive a withdrawn one.
        var inSample = tracked.Where(turn => start is null || turn.Latest >= start.Value);
        List<TrackedTurn> unmatched = [.. inSample.OrderByDescending(turn => turn.Stands)];

        RedateMatches(unmatched, reported, vintage, turn => turn.Latest);
        RedateMatches(unmatched, reported, vintage, turn => turn.First);

        foreach (var turn in unmatched)
            turn.SetDate(vintage, period: null);

        foreach (var turn in reported)
            tracked.Add(new(turn.IsPeak, [(vintage, turn.Period)]));
    }

    /// <summary>
    /// Pairs turns within a year, gives each tracked one its partner's date, and takes both off their lists.
    /// </summary>
    private static void RedateMatches(
        List<TrackedTurn> tracked,
        List<DatedTurn> reported,
        Moment vintage,
        Func<TrackedTurn, TimePeriod> dateOf
    )
    {
        if (reported.Count == 0)
            return;

        var reportedPoints = reported.ConvertAll(turn => new TurningPoint(turn.Period.Index, turn.IsPeak));
        var trackedPoints = tracked.ConvertAll(turn => new TurningPoint(dateOf(turn).Index, turn.IsPeak));
        var partners = Chronology.Match(reportedPoints, trackedPoints, reported[0].Period.Frequency.PerYear());
        foreach (var (turn, partner) in reported.Zip(partners))
        {
            if (partner >= 0)
                tracked[partner].SetDate(vintage, turn.Period);
        }

        RemoveAt(reported, index => partners[index] >= 0);
        RemoveAt(tracked, index => partners.Contains(index));
    }

    private static void RemoveAt<T>(List<T> list, Func<int, bool> isRemoved)
    {
        for (var index = list.Count - 1; index >= 0; index--)
        {
            if (isRemoved(index))
                list.RemoveAt(index);
        }
    }

    /// <summary>Each series' turns by their latest date. The series is null where the report did not name it.</summary>
    private IEnumerable<(string? Series, TrackedTurn Turn)> AllTurns()
    {
        foreach (var (series, turns) in _turnsBySeries)
        {
            var name = series == ReportReader.UnnamedSeries ? null : series;
            foreach (var turn in turns.OrderBy(turn => turn.Latest))
                yield return (name, turn);
        }
    }

    private Table CallsTable()
    {
        string[] columns =
        [
            DatingTables.KindColumn,
            PathTables.Period,
            PathTables.Series,
            "status",
            "first_called",
            "first_dated",
            "delay",
            "moves",
            "shift",
            KnownChronology.ReferenceColumn,
        ];
        Sentence note =
            $"A turn already in the first vintage ({_firstVintage}) has no first call. "
            + $"Delay and shift are in periods.";
        return new("calls", columns, [.. AllTurns().Select(one => CallRow(one.Series, one.Turn))])
        {
            Title = "When each turning point was first called, and how its date moved",
            Notes = [note],
        };
    }

    private Table MovesTable()
    {
        var rows = new List<object?[]>();
        foreach (var (series, turn) in AllTurns())
        {
            foreach (var (vintage, period) in turn.Dates)
                rows.Add([turn.Kind, turn.Latest, series, vintage, period]);
        }

        return new("moves", [DatingTables.KindColumn, PathTables.Period, PathTables.Series, "vintage", "dated"], rows)
        {
            Title = "Each vintage that gave a turning point a new date, or withdrew it",
        };
    }

    private object?[] CallRow(string? series, TrackedTurn turn)
    {
        var calledIn = turn.Dates[0].Vintage;
        var wasAlreadyThere = calledIn == _firstVintage;
        Moment? firstCalled = wasAlreadyThere ? null : calledIn;
        int? delay = wasAlreadyThere
            ? null
            : TimePeriod.Containing(calledIn.Day, turn.First.Frequency).Since(turn.Latest);

        var status = turn.Stands ? "stands" : "withdrawn";
        var moves = turn.Dates.Count - 1;
        var shift = turn.Latest.Since(turn.First);
        var reference = ReferenceDate(series, turn);
        return [turn.Kind, turn.Latest, series, status, firstCalled, turn.First, delay, moves, shift, reference];
    }

    /// <summary>The known chronology's date for a standing turn, as the last vintage paired them.</summary>
    private TimePeriod? ReferenceDate(string? series, TrackedTurn turn)
    {
        if (!turn.Stands)
            return null;

        var latest = new DatedTurn(turn.Latest, turn.IsPeak);
        var compared = _lastComparison.Find(one => one.Turn == latest && (series is null || one.Series == series));
        return compared?.Reference;
    }

    /// <param name="Dates">Each change, with no period for a withdrawal.</param>
    private sealed record TrackedTurn(bool IsPeak, List<(Moment Vintage, TimePeriod? Period)> Dates)
    {
        public string Kind => DatingTables.KindOf(IsPeak);

        public bool Stands => Dates[^1].Period is not null;

        public TimePeriod First => Dates[0].Period!.Value;

        public TimePeriod Latest => Dates.FindLast(date => date.Period is not null).Period!.Value;

        public void SetDate(Moment vintage, TimePeriod? period)
        {
            if (Dates[^1].Period != period)
                Dates.Add((vintage, period));
        }
    }
}
