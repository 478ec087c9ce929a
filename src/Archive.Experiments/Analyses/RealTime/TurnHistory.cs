using Archive.Core;
using Archive.Econometrics.Dating;
using Archive.Experiments.Analyses.Dating;
using Archive.Experiments.Analyses.Support;

namespace Archive.Experiments.Analyses.RealTime;

/// <summary>
/// Follows turning points from vintage to vintage.
/// A turn is the same as an earlier one of its kind and series that was last dated, or failing that first dated, within a year of it.
/// </summary>
internal sealed class TurnHistory
{
    private readonly OrderedDictionary<string, List<Turn>> _turns = [];
    private Table? _comparison;
    private Moment? _first;

    public void Add(Moment vintage, Report report)
    {
        if (report.Tables.FirstOrDefault(table => table.Name == Dated.TableName) is not { } table)
            return;
        _first ??= vintage;
        _comparison = report.Tables.FirstOrDefault(other => other.Name == KnownChronology.ComparisonName);
        var bySeries = table.Rows.ToLookup(
            row => table.Columns is [_, _, Paths.Series] ? Table.Text(row[2]) : "",
            row => ((TimePeriod)row[1]!, row[0] is "peak")
        );
        foreach (var series in bySeries)
            _turns.TryAdd(series.Key, []);

        // An index that could not be built in this vintage, or not that far back, has withdrawn nothing.
        var starts = report
            .Tables.FirstOrDefault(other => other.Name == "index")
            ?.Rows.DistinctBy(row => row[0])
            .ToDictionary(row => Table.Text(row[0]), row => (TimePeriod)row[1]!);
        foreach (var (series, known) in _turns)
        {
            if (starts is null)
                Follow(known, [.. bySeries[series]], vintage, null);
            else if (starts.TryGetValue(series, out var start))
                Follow(known, [.. bySeries[series]], vintage, start);
        }
    }

    public IEnumerable<Table> Tables()
    {
        if (_first is null)
            yield break;
        var all = _turns
            .SelectMany(series =>
                series
                    .Value.OrderBy(turn => turn.Latest)
                    .Select(turn => (Series: series.Key == "" ? null : series.Key, Turn: turn))
            )
            .ToList();
        yield return new(
            "calls",
            [
                Dated.KindColumn,
                Paths.Period,
                Paths.Series,
                "status",
                "first_called",
                "first_dated",
                "delay",
                "moves",
                "shift",
                KnownChronology.ReferenceColumn,
            ],
            [.. all.Select(one => Call(one.Series, one.Turn))]
        )
        {
            Title = "When each turning point was first called, and how its date moved",
            Notes =
            [
                $"A turn already in the first vintage ({_first}) has no first call. Delay and shift are in periods.",
            ],
        };
        yield return new(
            "moves",
            [Dated.KindColumn, Paths.Period, Paths.Series, "vintage", "dated"],
            [
                .. all.SelectMany(one =>
                    one.Turn.Dates.Select(date =>
                        new object?[] { one.Turn.Kind, one.Turn.Latest, one.Series, date.Vintage, date.Period }
                    )
                ),
            ]
        )
        {
            Title = "Each vintage that gave a turning point a new date, or withdrew it",
        };
    }

    private static void Follow(
        List<Turn> known,
        List<(TimePeriod Period, bool IsPeak)> dated,
        Moment vintage,
        TimePeriod? start
    )
    {
        // Standing turns come first, so that a tie does not revive a withdrawn one.
        List<Turn> open = [.. known.Where(turn => !(turn.Latest < start)).OrderByDescending(turn => turn.Stands)];
        foreach (var dateOf in (Func<Turn, TimePeriod>[])[turn => turn.Latest, turn => turn.First])
        {
            var partners = Chronology.Match(
                [.. dated.Select(turn => new TurningPoint(turn.Period.Index, turn.IsPeak))],
                [.. open.Select(turn => new TurningPoint(dateOf(turn).Index, turn.IsPeak))],
                dated.Count == 0 ? 0 : dated[0].Period.Frequency.PerYear()
            );
            foreach (var (turn, partner) in dated.Zip(partners).Where(pair => pair.Second >= 0))
                open[partner].Note(vintage, turn.Period);
            (dated, open) = (
                [.. dated.Where((_, at) => partners[at] < 0)],
                [.. open.Where((_, at) => !partners.Contains(at))]
            );
        }
        open.ForEach(turn => turn.Note(vintage, null));
        known.AddRange(dated.Select(turn => new Turn(turn.IsPeak, [(vintage, turn.Period)])));
    }

    private object?[] Call(string? series, Turn turn)
    {
        var vintage = turn.Dates[0].Vintage;
        var first = turn.First;
        var isOld = vintage == _first;
        var reference = _comparison?.Rows.FirstOrDefault(row =>
            turn.Stands
            && Equals(row[0], turn.Kind)
            && Equals(row[1], turn.Latest)
            && (series ?? Table.Text(row[2])) == Table.Text(row[2])
        );
        return
        [
            turn.Kind,
            turn.Latest,
            series,
            turn.Stands ? "stands" : "withdrawn",
            isOld ? null : vintage,
            first,
            isOld ? null : TimePeriod.Containing(vintage.Day, first.Frequency).Since(turn.Latest),
            turn.Dates.Count - 1,
            turn.Latest.Since(first),
            reference?[3],
        ];
    }

    /// <param name="Dates">Each change, with no period for a withdrawal.</param>
    private sealed record Turn(bool IsPeak, List<(Moment Vintage, TimePeriod? Period)> Dates)
    {
        public string Kind => Dated.KindOf(new(0, IsPeak));

        public bool Stands => Dates[^1].Period is not null;

        public TimePeriod First => Dates[0].Period!.Value;

        public TimePeriod Latest => Dates.FindLast(date => date.Period is not null).Period!.Value;

        public void Note(Moment vintage, TimePeriod? period)
        {
            if (Dates[^1].Period != period)
                Dates.Add((vintage, period));
        }
    }
}
