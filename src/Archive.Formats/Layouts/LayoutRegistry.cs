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
        var grids = ReadGrids(draft);
        var isContainer = Containers.Contains(draft.Options.Format, StringComparer.OrdinalIgnoreCase);
        var format = isContainer ? null : draft.Options.Format;

        var candidates = grids.Length > 1 ? grids.Where(grid => !CoverSheets.Contains(Words.Fold(grid.Sheet))) : grids;
        var matches = candidates.Select(grid => Match(grid, draft, format)).OfType<SheetMatch>().ToArray();
        if (matches.Length == 0)
            throw NoLayoutFits(grids[0], format);

        var read = ReadSheets(matches, draft);
        var unread = grids.Except(read.Select(match => match.Grid)).Select(grid => grid.Sheet ?? "").ToArray();
        if (unread.Length > 0)
            draft.Notes.Add($"Sheets with no table of observations were passed over: {Words.QuoteSome(unread)}.");

        return string.Join(", ", read.Select(match => match.Format).Distinct());
    }

    /// <summary>The file's grids that hold something, of which there is at least one.</summary>
    private static Grid[] ReadGrids(Draft draft)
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

        return grids;
    }

    /// <summary>
    /// Gives the sheets that held observations. Where none did, the first one's refusal is the file's.
    /// </summary>
    private static List<SheetMatch> ReadSheets(SheetMatch[] matches, Draft draft)
    {
        var areVintages = matches.Length > 1 && matches.All(match => DayInSheetName(match.Grid) is not null);
        if (areVintages)
            draft.Notes.Add("Each sheet is a vintage, published on the day that names it.");

        var read = new List<SheetMatch>();
        RefusalException? firstEmpty = null;
        foreach (var match in matches)
        {
            if (areVintages)
                draft.SheetVintage = VintageText.Of(DayInSheetName(match.Grid)!.Value);
            else if (matches.Length > 1 && !string.IsNullOrEmpty(match.Grid.Sheet))
                draft.FallbackName = match.Grid.Sheet;

            try
            {
                match.Read();
                read.Add(match);
            }
            catch (RefusalException refused) when (refused.Refusal.Code == NoObservations.Code)
            {
                firstEmpty ??= refused;
            }
        }

        if (read.Count == 0 && firstEmpty is not null)
            throw firstEmpty;

        return read;
    }

    private static TimePeriod? DayInSheetName(Grid grid) =>
        TimePeriod.TryParse(grid.Sheet ?? "", out var day) && day.Frequency == Frequency.Daily ? day : null;

    private static SheetMatch? Match(Grid grid, Draft draft, string? format)
    {
        var heading = Heading.Find(grid);
        var table = heading is null ? null : new DatedTable(grid, heading, draft.Cells);
        var sheet = new Sheet(grid, table, draft);
        foreach (var layout in All.Where(layout => format is null || sheet.IsNamed(layout)))
        {
            if (layout.Match(sheet) is { } read)
                return new SheetMatch(grid, layout.Name, read);
        }

        return null;
    }

    private static RefusalException NoLayoutFits(Grid grid, string? format)
    {
        if (format is not null)
            return new RefusalException(
                "layout.other",
                $"It is not laid out as '{format}'.",
                "Leave out --format, and the layout will be found.",
                grid.Place(0)
            );

        var firstRow = Words.Quote(string.Join(", ", grid.Texts(0)));
        return new RefusalException(
            "layout.unknown",
            $"No column of periods with values beside it was found; it starts with {firstRow}.",
            "Give it a row of names and a column of periods such as 2020-05 or 2020-Q2, "
                + "or the columns series, period and value.",
            grid.Place(0)
        );
    }

    private sealed record SheetMatch(Grid Grid, string Format, Action Read);
}
