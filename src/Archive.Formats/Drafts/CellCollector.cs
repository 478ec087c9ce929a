using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Grids;

namespace Archive.Formats.Drafts;

/// <summary>Collects single cells of any series and vintage, in any order, and adds them to a draft as statements.</summary>
internal sealed class CellCollector(Draft draft, Grid grid)
{
    private readonly OrderedDictionary<string, SeriesFacts> _series = [];
    private readonly OrderedDictionary<Publication, long> _spans = [];
    private long _unstatedSpan;
    private long _count;

    /// <summary>True when a later row replaces an earlier one of the same cell, which is otherwise refused.</summary>
    public bool LaterRowsWin { get; init; }

    /// <param name="published">Null when the file does not say.</param>
    /// <param name="cell">A value, or a missing or withdrawn <see cref="Cell"/>.</param>
    /// <param name="row">The grid's row, for refusals.</param>
    public void Add(string series, Publication? published, TimePeriod period, double cell, int row)
    {
        var vintage = -1;
        if (published is { } known)
            _spans.TryAdd(known, 0, out vintage);
        Limit.Cells.Check(++_count, grid.File);
        Series(series, row).Facts.Add(new(vintage, period, row, cell));
    }

    /// <summary>The entry of a series, through which a layout describes it.</summary>
    public SeriesFacts Series(string name, int row)
    {
        if (_series.TryGetValue(name, out var series))
            return series;
        Limit.Series.Check(_series.Count + 1, grid.File);
        return Names.CheckSeries(name, grid.Place(row)) is { } refusal
            ? throw new RefusalException(refusal)
            : _series[name] = new();
    }

    /// <param name="coverage">Null leaves it to the cells: <see cref="Snapshots"/> or a change log.</param>
    public void AddToDraft(Coverage? coverage)
    {
        var spacing = FrequencyFinder.OfTable(
            _series.Values.SelectMany(series => series.Facts).Select(fact => fact.Period).ToHashSet()
        );
        var ranks = Ranks();
        var settled = _series
            .Where(series => series.Value.Facts.Count > 0)
            .Select(series =>
                (Name: series.Key, series.Value.Metadata, Vintages: Settle(series.Key, series.Value, spacing, ranks))
            )
            .ToArray();
        var chosen = coverage
            ?? (
                Snapshots.AreShownBy([.. settled.Select(series => series.Vintages)])
                    ? Coverage.NamedSeries
                    : Coverage.Partial
            );
        if (coverage is null)
            draft.Notes.Add(
                chosen == Coverage.Partial
                    ? "Each vintage lists only some periods, so the others stand."
                    : "Each vintage restates its series in full, so a period left out is withdrawn."
            );
        var total = 0L;
        foreach (var (name, metadata, vintages) in settled)
        {
            foreach (var facts in vintages)
            {
                Limit.SpannedCells.Check(total += Reserve(facts), grid.File);
                var published = facts[0].Vintage < 0 ? default(Publication?) : _spans.GetAt(facts[0].Vintage).Key;
                draft.Add(
                    published,
                    chosen,
                    new Draft.Part(
                        name,
                        facts[0].Period.Frequency,
                        () => Lay(facts),
                        facts == vintages[0] ? metadata : Metadata.None
                    )
                );
            }
        }
    }

    private static Observations Lay(ArraySegment<VintageCell> facts)
    {
        var first = facts[0].Period;
        var cells = new double[facts[^1].Period.Index - first.Index + 1];
        Array.Fill(cells, Cell.Absent);
        foreach (var fact in facts)
            cells[fact.Period.Index - first.Index] = fact.Cell;
        return Observations.Adopt(first.Frequency, first.Index, cells);
    }

    /// <summary>Each vintage's place in time, at its number plus one; the unstated one comes first.</summary>
    private int[] Ranks()
    {
        var ranks = new int[_spans.Count + 1];
        foreach (
            var (rank, vintage) in Enumerable
                .Range(0, _spans.Count)
                .OrderBy(vintage => _spans.GetAt(vintage).Key.When.In(NodaTime.DateTimeZone.Utc))
                .Index()
        )
            ranks[vintage + 1] = rank + 1;
        return ranks;
    }

    /// <summary>Counts a statement's span towards the size of its release, which is what must fit in memory.</summary>
    private int Reserve(ArraySegment<VintageCell> facts)
    {
        var span = facts[^1].Period.Index - facts[0].Period.Index + 1;
        var vintage = facts[0].Vintage;
        if (span > Limit.Span.Most)
            throw Limit.Span.Passed(grid.Place(facts[^1].Row));
        var held = span + (vintage < 0 ? _unstatedSpan : _spans.GetAt(vintage).Value);
        Limit.Cells.Check(held, grid.File);
        if (vintage < 0)
            _unstatedSpan = held;
        else
            _spans.SetAt(vintage, held);
        return span;
    }

    /// <summary>A series' cells under its own frequency, vintage by vintage in order of time, each period once.</summary>
    private List<ArraySegment<VintageCell>> Settle(string name, SeriesFacts series, Frequency? spacing, int[] ranks)
    {
        var facts = series.Facts.ToArray();
        series.Facts.Clear();
        series.Facts.TrimExcess();
        var telling =
            facts.Any(fact => double.IsFinite(fact.Cell)) && facts.Length > 12
                ? facts.Where(fact => !Cell.Same(fact.Cell, Cell.Missing))
                : facts;
        // Two firsts of months say more of their own series than the rows of other series do.
        var dates = telling.Select(fact => fact.Period).Distinct().Take(3).ToArray();
        var rows =
            dates.Length == 2 && dates.All(date => date is { Frequency: Frequency.Daily, FirstDay.Day: 1 })
                ? Spacing.Of(dates)
                : spacing;
        var frequency = FrequencyFinder.Find(
            draft,
            name,
            telling.Select(fact => (fact.Period, fact.Row)),
            grid.Place,
            rows,
            series.Frequency
        );
        var order = new (long Cell, int Row)[facts.Length];
        var own = new Dictionary<TimePeriod, TimePeriod>();
        for (var i = 0; i < facts.Length; i++)
        {
            var period = own.TryGetValue(facts[i].Period, out var known)
                ? known
                : own[facts[i].Period] = facts[i].Period.As(frequency);
            order[i] = (((long)ranks[facts[i].Vintage + 1] << 32) + period.Index, facts[i].Row);
        }

        Array.Sort(order, facts);
        var vintages = new List<ArraySegment<VintageCell>>();
        var start = 0;
        var kept = 0;
        var written = default(TimePeriod);
        for (var i = 0; i < facts.Length; i++)
        {
            var fact = facts[i] with { Period = own[facts[i].Period] };
            var isRepeat = i > 0 && order[i].Cell == order[i - 1].Cell;
            var isSameLabel = facts[i].Period == written;
            written = facts[i].Period;
            if (kept > 0 && fact.Vintage != facts[kept - 1].Vintage)
            {
                vintages.Add(new(facts, start, kept - start));
                start = kept;
            }

            if (isRepeat)
                facts[kept - 1] = OfTwo(name, facts[kept - 1], fact, isSameLabel);
            else
                facts[kept++] = fact;
        }

        vintages.Add(new(facts, start, kept - start));
        return vintages;
    }

    /// <summary>The empty months around a quarter's value give way to it; so does nothing else.</summary>
    private VintageCell OfTwo(string name, VintageCell earlier, VintageCell later, bool isSameLabel) =>
        LaterRowsWin
        || Cell.Same(earlier.Cell, later.Cell)
        || earlier.Cell == later.Cell
        || (!isSameLabel && double.IsNaN(earlier.Cell))
            ? later
        : !isSameLabel && double.IsNaN(later.Cell) ? earlier
        : throw Conflict.Of(name, later.Period, grid, (earlier.Row, earlier.Cell), (later.Row, later.Cell));
}
