using System.Globalization;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// ALFRED's long form and the FRED API's replies: a row for each value, with the first and last day on which it was in
/// force.
/// </summary>
internal sealed class IntervalLayout(bool isReply) : ILayout
{
    public string Name => isReply ? "fred-api" : "alfred";

    public Action? Match(Sheet sheet)
    {
        var table = sheet.Table;
        if (table is null || !table.Has(ColumnNames.VintageEnd) || !table.Has(ColumnNames.Vintage))
            return null;

        var isJson = sheet.Grid.Envelope is not null;
        if (isJson != isReply)
            return null;

        var columns = LongColumns.Of(table);
        return columns.Values.Length > 0 ? () => Read(columns, sheet.Draft) : null;
    }

    private static void Read(LongColumns columns, Draft draft)
    {
        draft.SuggestDataset("alfred");
        var table = columns.Table;
        var periods = table.Periods();
        var intervals = RealTimeIntervals.Read(table, columns.Vintage, draft);
        var seriesNames = columns.SeriesNames(draft);
        var numbers = table.Numbers(columns.Values, DecimalMark.Point);

        var collector = new CellCollector(draft, table.Grid);
        foreach (var (names, cells) in seriesNames.Zip(numbers))
        {
            foreach (var observation in Enumerable.Range(0, cells.Length).GroupBy(i => (names[i], periods[i])))
            {
                var (name, period) = observation.Key;
                var versions = observation.OrderBy(intervals.Start).ToArray();
                foreach (var (at, i) in versions.Index())
                {
                    var continuesPrevious =
                        at > 0
                        && intervals.Adjoin(versions[at - 1], i)
                        && Cell.HasSameBits(cells[versions[at - 1]], cells[i]);
                    if (!continuesPrevious)
                        collector.Add(name, intervals.PublishedAt(i), period, Cell.Of(cells[i]), table.Rows[i]);

                    var isReplaced = at + 1 < versions.Length && intervals.Adjoin(i, versions[at + 1]);
                    if (!isReplaced && intervals.WithdrawnAt(i) is { } withdrawn)
                        collector.Add(name, withdrawn, period, Cell.Withdrawn, table.Rows[i]);
                }
            }
        }

        collector.AddToDraft(NoteCoverage(table, intervals, draft));
    }

    /// <summary>
    /// Notes what the reply says of itself. Only the whole of one day's data restates its series in full.
    /// </summary>
    private static Coverage NoteCoverage(DatedTable table, RealTimeIntervals intervals, Draft draft)
    {
        var envelope = table.Grid.Envelope;
        var hasCount = int.TryParse(envelope?.GetValueOrDefault("count"), CultureInfo.InvariantCulture, out var count);
        var isPage = hasCount && count > table.Rows.Length;
        if (isPage)
            draft.Notes.Add($"It is one page of {table.Rows.Length} rows out of {count}; import the other pages too.");

        if (intervals.AreFirstReleases)
            draft.Notes.Add("It holds first releases only, so each stands until revisions are imported.");

        var units = envelope?.GetValueOrDefault("units") ?? "lin";
        if (units != "lin")
            draft.Notes.Add($"Its values are in FRED's units {Words.Quote(units)}, not levels.");

        var isSnapshot = intervals.AreAllOneDay && !isPage && !intervals.AreFirstReleases;
        return isSnapshot ? Coverage.NamedSeries : Coverage.Partial;
    }
}
