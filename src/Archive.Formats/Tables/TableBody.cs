using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>
/// Sorts the rows under a heading into data and remarks. A row that may be data and has no readable period is refused.
/// </summary>
internal sealed record TableBody(int[] Rows, string[] Labels, IReadOnlyList<(string Key, int Row)> Descriptions)
{
    private const int MaxRowsListed = 3;

    private static readonly string[] RemarkWords =
    [
        "total",
        "subtotal",
        "grandtotal",
        "sum",
        "soma",
        "acumulado",
        "ytd",
        "mean",
        "average",
        "media",
        "median",
        "mediana",
        "min",
        "minimum",
        "minimo",
        "max",
        "maximum",
        "maximo",
        "source",
        "fonte",
        "note",
        "nota",
        "factors",
        "frequency",
        "generated",
        "gerado",
        "downloaded",
    ];

    /// <param name="nameRows">The rows that name the columns.</param>
    public static TableBody Read(Grid grid, Heading heading, int[] nameRows, string[] keys, Notes notes)
    {
        var (body, remarks) = SortRows(grid, heading, firstRow: nameRows.LastOrDefault(-1) + 1, keys);
        if (body.Rows.Length == 0)
            throw NoData(grid, heading, remarks);

        CheckRemarksAmongData(grid, heading, body.Rows, remarks, keys);
        var namedWidth = Array.FindLastIndex(keys, key => key.Length > 0) + 1;
        CheckShortRows(grid, body.Rows, namedWidth, notes);

        // FRED-QD's row of factors is part of its layout, and needs no note.
        var titles = Enumerable.Range(0, nameRows.FirstOrDefault());
        var footnotes = remarks.Where(row => Words.Fold(grid[row, 0]) != "factors");
        NotePassedOver(grid, [.. titles, .. footnotes], notes);
        return body;
    }

    public static void NotePassedOver(Grid grid, IReadOnlyList<int> rows, Notes notes)
    {
        if (rows.Count == 0)
            return;

        var listed = rows.Take(MaxRowsListed)
            .Select(row => $"{grid.Line(row)} {Words.Quote(grid[row, grid.FilledColumns(row).First()])}");
        var more = rows.Count > MaxRowsListed ? $" and {rows.Count - MaxRowsListed} more" : "";
        notes.Add($"Passed over as titles or notes: {string.Join(", ", listed)}{more}.");
    }

    private static (TableBody Body, List<int> Remarks) SortRows(Grid grid, Heading heading, int firstRow, string[] keys)
    {
        var rows = new List<int>();
        var labels = new List<string>();
        var descriptions = new List<(string, int)>();
        var remarks = new List<int>();

        // A long table repeats its labels, so each is parsed once and its text is shared.
        var knownLabels = new HashSet<string>();
        for (var row = firstRow; row < grid.RowCount; row++)
        {
            var label = heading.Label(grid, row);
            if (!knownLabels.TryGetValue(label, out var periodLabel) && PeriodColumn.Accepts(label))
            {
                knownLabels.Add(label);
                periodLabel = label;
            }

            if (periodLabel is not null)
            {
                CheckWidth(grid, row, keys.Length);
                rows.Add(row);
                labels.Add(periodLabel);
            }
            else if (rows.Count == 0 && ColumnNames.MetadataKey(Words.Fold(label)) is { } key)
                descriptions.Add((key, row));
            else if (IsRemark(grid, row, label, keys))
                remarks.Add(row);
            else
                throw PeriodColumn.Unreadable(label, grid.Place(row));
        }

        return (new TableBody([.. rows], [.. labels], descriptions), remarks);
    }

    private static RefusalException NoData(Grid grid, Heading heading, List<int> remarks)
    {
        if (remarks.Count > 0 && HasSeveralCells(grid, remarks[0]))
            return PeriodColumn.Unreadable(heading.Label(grid, remarks[0]), grid.Place(remarks[0]));

        return NoObservations.Because("It has names and no rows of data.", grid.Place(Math.Max(0, heading.Row)));
    }

    /// <summary>Between rows of data, a row of several cells is data too unless it says what else it is.</summary>
    private static void CheckRemarksAmongData(Grid grid, Heading heading, int[] rows, List<int> remarks, string[] keys)
    {
        foreach (var row in remarks)
        {
            var isAmongData = row > rows[0] && row < rows[^1];
            if (isAmongData && HasSeveralCells(grid, row) && !SaysWhatItIs(grid, row, keys))
                throw PeriodColumn.Unreadable(heading.Label(grid, row), grid.Place(row));
        }
    }

    private static bool HasSeveralCells(Grid grid, int row) => grid.FilledColumns(row).Count() > 1;

    private static bool IsRemark(Grid grid, int row, string label, string[] keys)
    {
        if (SaysWhatItIs(grid, row, keys))
            return true;

        var looksLikeDate =
            label.Length is > 0 and < 25 && char.IsAsciiDigit(label[0]) && label.Count(char.IsLetter) < 4;
        return !looksLikeDate && !grid.FilledColumns(row).Any(column => NumberText.IsNumber(grid[row, column]));
    }

    /// <summary>True for a comment, a total, a source, or the names over again.</summary>
    private static bool SaysWhatItIs(Grid grid, int row, string[] keys)
    {
        var first = grid.Text(row, grid.FilledColumns(row).First());
        var word = Words.Fold(first.Split(' ', ':')[0]);
        return first.StartsWith('#')
            || first.EndsWith(':')
            || RemarkWords.Any(remark => word == remark || word == remark + "s")
            || Heading.Repeats(grid, row, keys);
    }

    private static void CheckWidth(Grid grid, int row, int width)
    {
        if (grid.Width(row) > width && grid.FilledColumns(row).Last() >= width)
        {
            throw new RefusalException(
                "table.long_row",
                $"This row has {grid.FilledColumns(row).Last() + 1} cells, and the table has {width} columns.",
                "Name every column, and put quotation marks around cells that hold the separator, such as \"1,5\".",
                grid.Place(row)
            );
        }
    }

    /// <summary>
    /// Some programs leave out empty cells at a row's end. One short row that ends the file in mid-line is a broken
    /// download.
    /// </summary>
    private static void CheckShortRows(Grid grid, int[] rows, int width, Notes notes)
    {
        if (grid.Separator is null)
            return;

        var shortRow = rows.FirstOrDefault(row => grid.Width(row) < width, -1);
        if (shortRow < 0)
            return;

        var cause = $"has {grid.Width(shortRow)} of the {width} cells";
        var isCutOff = grid.EndsAbruptly && shortRow == grid.RowCount - 1;
        if (grid.Separator == ' ' || isCutOff)
            throw new RefusalException(
                "table.short_row",
                $"This row {cause}.",
                "If the file was cut short, download it again; else write out the empty cells.",
                grid.Place(shortRow)
            );

        notes.Add($"Cells lacking at the end of a row were read as empty: {grid.Line(shortRow)} {cause}.");
    }
}
