using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>All layouts, the most particular first, and the choice among them for each sheet of a file.</summary>
internal static class LayoutRegistry
{
    private static readonly ILayout[] All =
    [
        new FredMdLayout(Frequency.Monthly),
        new FredMdLayout(Frequency.Quarterly),
        new CompanionLayout(),
        new SdmxLayout(),
        new SidraRecordsLayout(),
        new SidraExportLayout(),
        new FocusRecordsLayout(),
        new FocusExportLayout(),
        new IpeadataLayout(),
        new IpeadataExportLayout(),
        new RecessionsLayout(),
        new YearColumnsLayout(),
        new AcrossLayout(),
        new MetadataLayout(),
        new SideBySideLayout(),
        new SgsLayout(),
        new IntervalLayout(isReply: true),
        new IntervalLayout(isReply: false),
        new VintageColumnsLayout("alfred", VintageStyle.Alfred),
        new VintageColumnsLayout("philadelphia", VintageStyle.Philadelphia),
        new VintageColumnsLayout("triangle", VintageStyle.Plain),
        new HolidaysLayout(),
        new YearRowsLayout(),
        new LongLayout(),
        new WideLayout(),
    ];

    /// <summary>Kinds of file, which --format accepts and has no need of.</summary>
    private static readonly string[] Containers = ["auto", "csv", "tsv", "json", "xls", "xlsx", "parquet"];

    private static readonly string[] CoverSheets =
    [
        "readme",
        "leiame",
        "notes",
        "notas",
        "cover",
        "coversheet",
        "contents",
        "tableofcontents",
    ];

    public static IEnumerable<string> Names =>
        All.Select(layout => layout.Name).Except([ImportedFile.NoFormat]).Order(StringComparer.Ordinal);

    public static void Check(string? format)
    {
        if (format is not null && !Names.Concat(Containers).Contains(format, StringComparer.OrdinalIgnoreCase))
            throw new RefusalException(
                "format.unknown",
                $"'{format}' is not a format.",
                Spelling.Suggest(format, Names),
                "--format"
            );
    }

    /// <summary>Reads every sheet that holds data into the draft, and gives the name of their layout.</summary>
    public static string Read(Draft draft)
    {
        var file = draft.File;
        if (!file.IsAlone && FileNames.IsNotData(file.Name))
            throw NoObservations.Because("By its name it is not a data file.", file.Place);
        var grids = GridReader
            .Read(file, draft.Options, draft.Notes)
            .Where(grid => grid.RowCount > 0 || grid.Envelope?.ContainsKey(JsonGrid.ListName) == true)
            .ToArray();
        if (grids.Length == 0)
            throw new RefusalException(
                "file.empty",
                "It holds no table of data.",
                "Download it again, or save it as CSV, xlsx or a JSON list of records.",
                $"{file.Place}:1"
            );
        if (grids[0].RowCount == 0)
            throw NoObservations.Because("Its list of records is empty.", $"{file.Place}:1");
        var format = Containers.Contains(draft.Options.Format, StringComparer.OrdinalIgnoreCase)
            ? null
            : draft.Options.Format;
        var matches = grids
            .Select(grid =>
                (
                    Grid: grid,
                    Found: grids.Length > 1 && CoverSheets.Contains(Words.Fold(grid.Sheet))
                        ? default
                        : Match(grid, draft, format)
                )
            )
            .ToArray();
        var read = new List<(Grid Grid, string Format)>();
        var empty = default(RefusalException);
        var tables = Array.FindAll(matches, match => match.Found.Read is not null);
        var areVintages = tables.Length > 1 && tables.All(table => DayNaming(table.Grid) is not null);
        if (areVintages)
            draft.Notes.Add("Each sheet is a vintage, published on the day that names it.");
        foreach (var (grid, found) in tables)
        {
            if (areVintages)
                draft.SheetVintage = VintageText.Of(DayNaming(grid)!.Value);
            else if (tables.Length > 1 && grid.Sheet is { Length: > 0 } sheet)
                draft.FallbackName = sheet;
            try
            {
                found.Read!();
                read.Add((grid, found.Name));
            }
            catch (RefusalException refused) when (refused.Refusal.Code == NoObservations.Code)
            {
                empty ??= refused;
            }
        }

        if (read.Count == 0)
            throw empty ?? Unknown(grids[0], format);
        if (
            grids.Except(read.Select(sheet => sheet.Grid)).Select(grid => grid.Sheet ?? "").ToArray() is
            { Length: > 0 } unread
        )
            draft.Notes.Add($"Sheets with no table of observations were passed over: {Words.Some(unread)}.");
        return string.Join(", ", read.Select(sheet => sheet.Format).Distinct());
    }

    private static TimePeriod? DayNaming(Grid grid) =>
        TimePeriod.TryParse(grid.Sheet ?? "", out var day) && day.Frequency == Frequency.Daily ? day : null;

    private static (string Name, Action? Read) Match(Grid grid, Draft draft, string? format)
    {
        var sheet = new Sheet(
            grid,
            Heading.Find(grid) is { } heading ? new DatedTable(grid, heading, draft.Cells) : null,
            draft
        );
        return All.Where(layout => format is null || sheet.IsNamed(layout))
            .Select(layout => (layout.Name, Read: layout.Match(sheet)))
            .FirstOrDefault(match => match.Read is not null);
    }

    private static RefusalException Unknown(Grid grid, string? format) =>
        format is not null
            ? new(
                "layout.other",
                $"It is not laid out as '{format}'.",
                "Leave out --format, and the layout will be found.",
                grid.Place(0)
            )
            : new(
                "layout.unknown",
                $"No column of periods with values beside it was found; it starts with {Words.Quote(string.Join(", ", grid.Texts(0)))}.",
                "Give it a row of names and a column of periods such as 2020-05 or 2020-Q2, or the columns series, period and value.",
                grid.Place(0)
            );
}
