using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>SDMX-CSV 1 and 2. A series is named by its key: the codes of its dimensions, joined by points.</summary>
internal sealed class SdmxLayout : ILayout
{
    private const string Time = "TIME_PERIOD";
    private const string Value = "OBS_VALUE";

    /// <summary>The month of a vintage, in the OECD's database of revisions.</summary>
    private const string Edition = "EDITION";

    private static readonly string[] NoDimensions =
    [
        "",
        Time,
        Value,
        "DATAFLOW",
        "STRUCTURE",
        "STRUCTURE_ID",
        "STRUCTURE_NAME",
        "ACTION",
        "SERIES_KEY",
        "OBS_KEY",
        "KEY",
        "LAST UPDATE",
        "VALID_FROM",
        "VALID_TO",
        Edition,
        "OBS_STATUS",
        "OBS_CONF",
        "OBS_FLAG",
        "CONF_STATUS",
        "UNIT_MULT",
        "DECIMALS",
        "TIME_FORMAT",
        "TITLE",
    ];

    public string Name => "sdmx";

    public Action? Match(Sheet sheet)
    {
        foreach (var header in new[] { 0, Math.Max(0, sheet.Table?.HeaderRow ?? 0) }.Distinct())
        {
            string[] ids =
            [
                .. sheet.Grid.Texts(header).Select(name => name.Split(':', '[')[0].Trim().ToUpperInvariant()),
            ];
            if (ids.Contains(Time) && ids.Contains(Value))
                return () => Read(sheet.Grid, header, ids, sheet.Draft);
        }

        return null;
    }

    /// <summary>With labels, a cell is "code: name".</summary>
    private static string CodeOf(string text) => text.Split(": ", 2)[0];

    private static void Read(Grid grid, int header, string[] ids, Draft draft)
    {
        string At(int row, params ReadOnlySpan<string> names) => CodeOf(grid.Text(row, ids.Find(names)));
        string Flow(int row) => At(row, "DATAFLOW", "STRUCTURE_ID").Split('(')[0].Split(':')[^1];
        char Action(int row) => At(row, "ACTION") is [var letter, ..] ? char.ToUpperInvariant(letter) : 'M';
        var all = Enumerable
            .Range(header + 1, grid.RowCount - header - 1)
            .Where(row => grid.Filled(row).Skip(1).Any())
            .ToArray();
        TableBody.NotePassedOver(grid, [.. Enumerable.Range(0, grid.RowCount).Except([header, .. all])], draft.Notes);
        if (all.Length == 0)
            throw NoObservations.Because("It has names and no rows of data.", grid.Place(header));
        var dimensions = Dimensions(ids);
        var hasOneFlow = all.DistinctBy(Flow).Count() == 1;
        var isUpdate = ids.Find("ACTION", "STRUCTURE", "VALID_FROM") >= 0;
        if (hasOneFlow && Flow(all[0]).Length > 0)
            draft.SuggestDataset(Flow(all[0]));
        string Key(int row)
        {
            string[] codes = At(row, "SERIES_KEY", "KEY") is { Length: > 0 } key
                ? [key]
                : [.. dimensions.Select(column => CodeOf(grid.Text(row, column)))];
            if (
                !"MRDIA".Contains(Action(row))
                || (Action(row) == 'D' && (codes.Contains("") || At(row, Time).Length == 0))
            )
            {
                throw new RefusalException(
                    "sdmx.action",
                    Action(row) == 'D'
                        ? "This row deletes by a wildcard, so it does not say which values go."
                        : $"{Words.Quote(At(row, "ACTION"))} is not an action.",
                    "Use I, A, M, R or D, and give each deletion its full key and period.",
                    grid.Place(row)
                );
            }

            return
                string.Join('.', codes.Prepend(hasOneFlow ? "" : Flow(row)).Where(code => code is not ("" or "~")))
                    is { Length: > 0 } name
                ? name
                : draft.FallbackName;
        }

        // A row with no period and no value carries only attributes.
        var rows = Array.FindAll(all, row =>
            At(row, Time).Length > 0 || At(row, Value).Length > 0 || Action(row) == 'D'
        );
        var names = Array.ConvertAll(rows, Key);
        var periods = draft.Cells.Periods([.. rows.Select(row => At(row, Time))], i => grid.Place(rows[i]));
        string Valid(int row) =>
            Action(row) == 'D' && At(row, "VALID_FROM").Length == 0
                ? At(row, "VALID_TO", Edition)
                : At(row, "VALID_FROM", Edition);
        var vintages =
            ids.Find("VALID_FROM", Edition) >= 0
                ? draft.Cells.Vintages([.. rows.Select(Valid)], i => grid.Place(rows[i]))
                : null;
        var panel = new CellCollector(draft, grid) { LaterRowsWin = ids.Contains("ACTION") };
        foreach (
            var (i, cell) in draft
                .Cells.Numbers(
                    grid,
                    rows,
                    [ids.Find(Value)],
                    _ => Value,
                    grid.Separator == ';' ? null : DecimalMark.Point
                )[0]
                .Index()
        )
        {
            var row = rows[i];
            var series = panel.Series(names[i], rows[i]);
            series.Frequency ??= SeriesSheet.FrequencyNamed(At(row, "FREQ"));
            series.Describe(Metadata.Title, grid.Text(row, ids.Find("TITLE")));
            series.Describe(Metadata.Units, grid.Text(row, ids.Find("UNIT_MEASURE", "UNIT")));
            var deletesAttribute = Action(row) == 'D' && Cell.IsAbsent(cell) && At(row, "OBS_STATUS").Length > 0;
            if (!deletesAttribute && (!Cell.IsAbsent(cell) || !isUpdate || Action(row) is 'R' or 'D'))
                panel.Add(names[i], vintages?[i], periods[i], Action(row) == 'D' ? Cell.Withdrawn : Cell.Of(cell), row);
        }

        if (isUpdate)
            draft.Notes.Add("It is an SDMX update: periods that it leaves out stand, and only action D withdraws.");
        panel.AddToDraft(isUpdate ? Coverage.Partial : Coverage.NamedSeries);
    }

    /// <summary>Dimensions come before the period and the value, and attributes after. Where every id is followed by its name, only the ids count.</summary>
    private static int[] Dimensions(string[] ids)
    {
        var hasNames = ids.Contains("STRUCTURE_NAME") && ids.Find(Value) - ids.Find(Time) == 2;
        var free = Enumerable
            .Range(0, ids.Length)
            .Where(column => !NoDimensions.Contains(ids[column]) && !(hasNames && (column - ids.Find(Time)) % 2 != 0))
            .ToArray();
        return
            Array.FindAll(free, column => column < Math.Max(ids.Find(Time), ids.Find(Value))) is { Length: > 0 } before
            ? before
            : free;
    }
}
