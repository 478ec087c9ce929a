using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;
using NodaTime;

namespace Archive.Formats.Layouts;

/// <summary>ALFRED's long form and the FRED API's replies: a row for each value, with the first and last day on which it was in force.</summary>
internal sealed class IntervalLayout(bool isReply) : ILayout
{
    public string Name => isReply ? "fred-api" : "alfred";

    public Action? Match(Sheet sheet) =>
        sheet.Table is { } table
        && table.Has(ColumnNames.VintageEnd)
        && table.Has(ColumnNames.Vintage)
        && (sheet.Grid.Envelope is not null) == isReply
        && LongColumns.Of(table) is { Values.Length: > 0 } columns
            ? () => Read(columns, sheet.Draft)
            : null;

    private static void Read(LongColumns columns, Draft draft)
    {
        draft.SuggestDataset("alfred");
        var table = columns.Table;
        var panel = new CellCollector(draft, columns.Table.Grid);
        var envelope = table.Grid.Envelope ?? new Dictionary<string, string>();
        var periods = table.Periods();
        var starts = Days(table, columns.Vintage, draft);
        var ends = Days(table, table.Keys.Find(ColumnNames.VintageEnd), draft);
        if (
            Enumerable
                .Range(0, starts.Length)
                .FirstOrDefault(i => starts[i] > ends[i] || starts[i] == LocalDate.MaxIsoValue, -1)
            is var wrong
                and >= 0
        )
            throw new RefusalException(
                "interval.reversed",
                "This row's real-time period has no start, or ends before it starts.",
                "Correct its dates.",
                table.Place(wrong)
            );

        // The service clips intervals to the window asked for: its first day is only a day on which a value was seen, and its last day ends nothing.
        var opens = TimePeriod.TryParse(envelope.GetValueOrDefault("realtime_start", ""), out var edge)
            ? edge.FirstDay
            : default(LocalDate?);
        var closes = ends.Max();
        var areFirstReleases = envelope.GetValueOrDefault("output_type") == "4";
        var areSightings = starts.SequenceEqual(ends);
        Publication On(LocalDate day) =>
            new(Moment.EndOf(day), day == opens || areSightings ? Basis.Observed : Basis.Stated);
        foreach (var (names, cells) in columns.SeriesNames(draft).Zip(table.Numbers(columns.Values, DecimalMark.Point)))
        {
            foreach (
                var versions in Enumerable
                    .Range(0, cells.Length)
                    .GroupBy(i => (names[i], periods[i]))
                    .Select(group => group.OrderBy(i => starts[i]).ToArray())
            )
            {
                bool Adjoin(int at) =>
                    at >= 0 && at + 1 < versions.Length && starts[versions[at + 1]].PlusDays(-1) <= ends[versions[at]];
                foreach (var (at, i) in versions.Index())
                {
                    if (!(Adjoin(at - 1) && Cell.Same(cells[versions[at - 1]], cells[i])))
                        panel.Add(names[i], On(starts[i]), periods[i], Cell.Of(cells[i]), table.Rows[i]);
                    if (!Adjoin(at) && ends[i] < closes && !areFirstReleases && !areSightings)
                        panel.Add(names[i], On(ends[i].PlusDays(1)), periods[i], Cell.Withdrawn, table.Rows[i]);
                }
            }
        }

        var isPage =
            int.TryParse(
                envelope.GetValueOrDefault("count"),
                System.Globalization.CultureInfo.InvariantCulture,
                out var count
            )
            && count > table.Rows.Length;
        if (isPage)
            draft.Notes.Add($"It is one page of {table.Rows.Length} rows out of {count}; import the other pages too.");
        if (areFirstReleases)
            draft.Notes.Add("It holds first releases only, so each stands until revisions are imported.");
        if (envelope.GetValueOrDefault("units", "lin") is var units and not "lin")
            draft.Notes.Add($"Its values are in FRED's units {Words.Quote(units)}, not levels.");
        panel.AddToDraft(
            areSightings && !isPage && !areFirstReleases && starts.Min() == closes
                ? Coverage.NamedSeries
                : Coverage.Partial
        );
    }

    /// <summary>An open end, written as nothing or as the year 9999, is the last day there is.</summary>
    private static LocalDate[] Days(DatedTable table, int column, Draft draft)
    {
        var texts = table.Texts(column);
        var closed = Enumerable
            .Range(0, texts.Length)
            .Where(i =>
                !(
                    texts[i] is "" or "2958465"
                    || NumberText.IsMissing(texts[i])
                    || texts[i].Contains("9999", StringComparison.Ordinal)
                )
            )
            .ToArray();
        var days = Enumerable.Repeat(LocalDate.MaxIsoValue, texts.Length).ToArray();
        foreach (
            var (i, day) in closed.Zip(
                draft.Cells.Periods(
                    [.. closed.Select(i => texts[i])],
                    at => table.Place(closed[at]),
                    DateOrder.MonthFirst
                )
            )
        )
            days[i] = day.LastDay;
        return days;
    }
}
