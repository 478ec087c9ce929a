using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using NodaTime;

namespace Archive.Formats.Drafts;

/// <summary>
/// Collects single cells of any series and vintage, in any order, and adds them to a draft as statements.
/// </summary>
internal sealed class CellCollector(Draft draft, Grid grid)
{
    private readonly OrderedDictionary<string, CollectedSeries> _series = [];

    /// <summary>
    /// The periods that each vintage's statements span together. A vintage's number is its index here.
    /// </summary>
    private readonly OrderedDictionary<Publication, long> _spanByVintage = [];

    private long _unstatedSpan;
    private long _cellCount;

    /// <summary>True when a later row replaces an earlier one of the same cell, which is otherwise refused.</summary>
    public bool LaterRowsWin { get; init; }

    /// <param name="published">Null when the file does not say.</param>
    /// <param name="cell">A value, or a missing or withdrawn <see cref="Cell"/>.</param>
    /// <param name="row">The grid's row, for refusals.</param>
    public void Add(string series, Publication? published, TimePeriod period, double cell, int row)
    {
        var vintage = VintageCell.Unstated;
        if (published is { } known)
            _spanByVintage.TryAdd(known, 0, out vintage);

        _cellCount++;
        ReadLimit.Cells.Check(_cellCount, grid.File);
        Series(series, row).Cells.Add(new VintageCell(vintage, period, row, cell));
    }

    /// <summary>The entry of a series, through which a layout describes it.</summary>
    public CollectedSeries Series(string name, int row)
    {
        if (_series.TryGetValue(name, out var series))
            return series;

        ReadLimit.Series.Check(_series.Count + 1, grid.File);
        if (Names.CheckSeries(name, grid.Place(row)) is { } refusal)
            throw new RefusalException(refusal);

        series = new CollectedSeries();
        _series[name] = series;
        return series;
    }

    /// <param name="coverage">
    /// Null leaves it to the cells: snapshots or a change log (see <see cref="SnapshotDetector"/>).
    /// </param>
    public void AddToDraft(Coverage? coverage)
    {
        var sorted = SortAllSeries();
        var chosen = coverage ?? InferCoverage(sorted);

        var totalSpan = 0L;
        foreach (var series in sorted)
        {
            foreach (var cells in series.Vintages)
            {
                totalSpan += Reserve(cells);
                ReadLimit.SpannedCells.Check(totalSpan, grid.File);

                var metadata = cells == series.Vintages[0] ? series.Metadata : Metadata.None;
                var statement = new DraftStatement(
                    series.Name,
                    cells[0].Period.Frequency,
                    () => LayOut(cells),
                    metadata
                );
                draft.Add(PublicationOf(cells[0].Vintage), chosen, statement);
            }
        }
    }

    private static Observations LayOut(ArraySegment<VintageCell> cells)
    {
        var first = cells[0].Period;
        var values = new double[cells[^1].Period.Index - first.Index + 1];
        Array.Fill(values, Cell.Absent);
        foreach (var cell in cells)
            values[cell.Period.Index - first.Index] = cell.Value;

        return Observations.Adopt(first.Frequency, first.Index, values);
    }

    private Publication? PublicationOf(int vintage) =>
        vintage == VintageCell.Unstated ? null : _spanByVintage.GetAt(vintage).Key;

    private List<SortedSeries> SortAllSeries()
    {
        var periods = _series.Values.SelectMany(series => series.Cells).Select(cell => cell.Period).ToHashSet();
        var tableSpacing = FrequencyFinder.OfTable(periods);
        var ranks = RankVintages();

        var sorted = new List<SortedSeries>();
        foreach (var (name, series) in _series)
        {
            if (series.Cells.Count == 0)
                continue;

            var cells = series.TakeCells();
            var frequency = FindFrequency(name, cells, tableSpacing, series.Frequency);
            sorted.Add(new SortedSeries(name, series.Metadata, SplitIntoVintages(name, cells, frequency, ranks)));
        }

        return sorted;
    }

    private Coverage InferCoverage(List<SortedSeries> sorted)
    {
        if (SnapshotDetector.AreSnapshots([.. sorted.Select(series => series.Vintages)]))
        {
            draft.Notes.Add("Each vintage restates its series in full, so a period left out is withdrawn.");
            return Coverage.NamedSeries;
        }

        draft.Notes.Add("Each vintage lists only some periods, so the others stand.");
        return Coverage.Partial;
    }

    /// <summary>Each vintage's place in time, at its number plus one; the unstated one comes first.</summary>
    private int[] RankVintages()
    {
        var vintages = Enumerable.Range(0, _spanByVintage.Count);
        var inTimeOrder = vintages.OrderBy(vintage => _spanByVintage.GetAt(vintage).Key.When.In(DateTimeZone.Utc));
        var ranks = new int[_spanByVintage.Count + 1];
        foreach (var (rank, vintage) in inTimeOrder.Index())
            ranks[vintage + 1] = rank + 1;

        return ranks;
    }

    /// <summary>Counts a statement's span towards the size of its release, which is what must fit in memory.</summary>
    private int Reserve(ArraySegment<VintageCell> cells)
    {
        var span = cells[^1].Period.Index - cells[0].Period.Index + 1;
        if (span > ReadLimit.Span.Max)
            throw ReadLimit.Span.Exceeded(grid.Place(cells[^1].Row));

        var vintage = cells[0].Vintage;
        var isUnstated = vintage == VintageCell.Unstated;
        var releaseSpan = span + (isUnstated ? _unstatedSpan : _spanByVintage.GetAt(vintage).Value);
        ReadLimit.Cells.Check(releaseSpan, grid.File);
        if (isUnstated)
            _unstatedSpan = releaseSpan;
        else
            _spanByVintage.SetAt(vintage, releaseSpan);

        return span;
    }

    private Frequency FindFrequency(string name, VintageCell[] cells, Frequency? tableSpacing, Frequency? declared)
    {
        // In a long series, missing cells may be the empty months around a quarter's value.
        var ignoresMissing = cells.Length > 12 && cells.Any(cell => double.IsFinite(cell.Value));
        var evidence = ignoresMissing ? cells.Where(cell => !Cell.HasSameBits(cell.Value, Cell.Missing)) : cells;

        // Two firsts of months say more of their own series than the rows of other series do.
        var dates = evidence.Select(cell => cell.Period).Distinct().Take(3).ToArray();
        var areTwoFirsts =
            dates.Length == 2 && dates.All(date => date is { Frequency: Frequency.Daily, FirstDay.Day: 1 });
        var spacing = areTwoFirsts ? Spacing.Of(dates) : tableSpacing;

        var written = evidence.Select(cell => (cell.Period, cell.Row));
        return FrequencyFinder.Find(draft, name, written, grid.Place, spacing, declared);
    }

    /// <summary>
    /// A series' cells under its own frequency, vintage by vintage in order of time, each period once.
    /// </summary>
    private List<ArraySegment<VintageCell>> SplitIntoVintages(
        string name,
        VintageCell[] cells,
        Frequency frequency,
        int[] ranks
    )
    {
        var periodByWritten = new Dictionary<TimePeriod, TimePeriod>();
        var sortKeys = new (long VintageAndPeriod, int Row)[cells.Length];
        for (var i = 0; i < cells.Length; i++)
        {
            var written = cells[i].Period;
            if (!periodByWritten.TryGetValue(written, out var period))
            {
                period = written.As(frequency);
                periodByWritten[written] = period;
            }

            long rank = ranks[cells[i].Vintage + 1];
            sortKeys[i] = ((rank << 32) + period.Index, cells[i].Row);
        }

        Array.Sort(sortKeys, cells);
        return MergeRepeats(name, cells, periodByWritten);
    }

    /// <summary>
    /// Moves the cells that stay to the front of their sorted array, and gives each vintage's part of it.
    /// </summary>
    private List<ArraySegment<VintageCell>> MergeRepeats(
        string name,
        VintageCell[] cells,
        Dictionary<TimePeriod, TimePeriod> periodByWritten
    )
    {
        var vintages = new List<ArraySegment<VintageCell>>();
        var vintageStart = 0;
        var kept = 0;
        var previousWritten = default(TimePeriod);
        for (var i = 0; i < cells.Length; i++)
        {
            var written = cells[i].Period;
            var cell = cells[i] with { Period = periodByWritten[written] };
            if (kept > 0 && cell.Vintage != cells[kept - 1].Vintage)
            {
                vintages.Add(new(cells, vintageStart, kept - vintageStart));
                vintageStart = kept;
            }

            var isRepeat = kept > vintageStart && cell.Period.Index == cells[kept - 1].Period.Index;
            if (isRepeat)
                cells[kept - 1] = ResolveRepeat(name, cells[kept - 1], cell, isSameLabel: written == previousWritten);
            else
                cells[kept++] = cell;

            previousWritten = written;
        }

        vintages.Add(new(cells, vintageStart, kept - vintageStart));
        return vintages;
    }

    /// <summary>The empty months around a quarter's value give way to it; so does nothing else.</summary>
    private VintageCell ResolveRepeat(string name, VintageCell earlier, VintageCell later, bool isSameLabel)
    {
        var agree = Cell.HasSameBits(earlier.Value, later.Value) || earlier.Value == later.Value;
        if (LaterRowsWin || agree)
            return later;

        if (!isSameLabel && double.IsNaN(earlier.Value))
            return later;

        if (!isSameLabel && double.IsNaN(later.Value))
            return earlier;

        throw Conflict.Of(name, later.Period, grid, (earlier.Row, earlier.Value), (later.Row, later.Value));
    }

    private sealed record SortedSeries(string Name, Metadata Metadata, List<ArraySegment<VintageCell>> Vintages);
}
