using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>Sorts the rows under a heading into data and remarks. A row that may be data and has no readable period is refused.</summary>
internal sealed record TableBody(int[] Rows, string[] Labels, IReadOnlyList<(string Key, int Row)> Descriptions)
{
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

    /// <param name="naming">The rows that name the columns.</param>
    public static TableBody Read(Grid grid, Heading heading, int[] naming, string[] keys, Notes notes)
    {
        var rows = new List<int>();
        var labels = new List<string>();
        var descriptions = new List<(string, int)>();
        var remarks = new List<int>();
        var periods = new HashSet<string>();
        for (var row = naming.LastOrDefault(-1) + 1; row < grid.RowCount; row++)
        {
            var label = heading.Label(grid, row);
            if (periods.TryGetValue(label, out var seen) || (PeriodColumn.Accepts(label) && periods.Add(label)))
            {
                CheckWidth(grid, row, keys.Length);
                rows.Add(row);
                labels.Add(seen ?? label);
            }
            else if (rows.Count == 0 && ColumnNames.MetadataKey(Words.Fold(label)) is { } key)
            {
                descriptions.Add((key, row));
            }
            else
            {
                remarks.Add(
                    IsRemark(grid, row, label, keys) ? row : throw PeriodColumn.Unreadable(label, grid.Place(row))
                );
            }
        }

        if (rows.Count == 0)
        {
            throw remarks.Count > 0 && grid.Filled(remarks[0]).Count() > 1
                ? PeriodColumn.Unreadable(heading.Label(grid, remarks[0]), grid.Place(remarks[0]))
                : NoObservations.Because("It has names and no rows of data.", grid.Place(Math.Max(0, heading.Row)));
        }

        // Between rows of data, a row of several cells is data too unless it says what else it is.
        foreach (
            var row in remarks.Where(row =>
                row > rows[0] && row < rows[^1] && grid.Filled(row).Count() > 1 && !SaysWhatItIs(grid, row, keys)
            )
        )
            throw PeriodColumn.Unreadable(heading.Label(grid, row), grid.Place(row));
        CheckShortRows(grid, rows, Array.FindLastIndex(keys, key => key.Length > 0) + 1, notes);
        NotePassedOver(
            grid,
            [
                .. Enumerable.Range(0, naming.FirstOrDefault()),
                .. remarks.Where(row => Words.Fold(grid[row, 0]) != "factors"),
            ],
            notes
        );
        return new([.. rows], [.. labels], descriptions);
    }

    public static void NotePassedOver(Grid grid, IReadOnlyList<int> rows, Notes notes)
    {
        var listed = rows.Take(3).Select(row => $"{grid.Line(row)} {Words.Quote(grid[row, grid.Filled(row).First()])}");
        if (rows.Count > 0)
            notes.Add(
                $"Passed over as titles or notes: {string.Join(", ", listed)}{(rows.Count > 3 ? $" and {rows.Count - 3} more" : "")}."
            );
    }

    private static bool IsRemark(Grid grid, int row, string label, string[] keys)
    {
        var filled = grid.Filled(row).ToArray();
        var looksLikeDate =
            label.Length is > 0 and < 25 && char.IsAsciiDigit(label[0]) && label.Count(char.IsLetter) < 4;
        return SaysWhatItIs(grid, row, keys)
            || !(looksLikeDate || filled.Any(column => NumberText.IsNumber(grid[row, column])));
    }

    /// <summary>True for a comment, a total, a source, or the names over again.</summary>
    private static bool SaysWhatItIs(Grid grid, int row, string[] keys)
    {
        var first = grid.Text(row, grid.Filled(row).First());
        var word = Words.Fold(first.Split(' ', ':')[0]);
        return first is ['#', ..] or [.., ':']
            || RemarkWords.Any(remark => word == remark || word == remark + "s")
            || Heading.Repeats(grid, row, keys);
    }

    private static void CheckWidth(Grid grid, int row, int width)
    {
        if (grid.Width(row) > width && grid.Filled(row).Last() >= width)
        {
            throw new RefusalException(
                "table.long_row",
                $"This row has {grid.Filled(row).Last() + 1} cells, and the table has {width} columns.",
                "Name every column, and put quotation marks around cells that hold the separator, such as \"1,5\".",
                grid.Place(row)
            );
        }
    }

    /// <summary>Some programs leave out empty cells at a row's end. One short row that ends the file in mid-line is a broken download.</summary>
    private static void CheckShortRows(Grid grid, List<int> rows, int width, Notes notes)
    {
        var shortRows = grid.Separator is null ? [] : rows.FindAll(row => grid.Width(row) < width);
        if (shortRows.Count == 0)
            return;
        var cause = $"has {grid.Width(shortRows[0])} of the {width} cells";
        if (grid.Separator == ' ' || (grid.EndsAbruptly && shortRows[0] == grid.RowCount - 1))
            throw new RefusalException(
                "table.short_row",
                $"This row {cause}.",
                "If the file was cut short, download it again; else write out the empty cells.",
                grid.Place(shortRows[0])
            );
        notes.Add($"Cells lacking at the end of a row were read as empty: {grid.Line(shortRows[0])} {cause}.");
    }
}
