using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// The tables that SIDRA's site exports, with periods across or down. Each block has titles, a row that names the
/// dimensions ("Mês x Variável"), a row of labels for each of those, and the values. A label that spans several cells
/// is written once.
/// </summary>
internal sealed partial class SidraExportLayout : ILayout
{
    private const string Variable = "variavel";

    public string Name => "sidra";

    public Action? Match(Sheet sheet)
    {
        var grid = sheet.Grid;
        var topRows = Enumerable.Range(0, Math.Min(Heading.MaxStartRow, grid.RowCount));
        var first = topRows.FirstOrDefault(row => TableTitle().IsMatch(grid[row, 0]), -1);
        if (first < 0)
            return null;

        var isSidra = Enumerable.Range(first, grid.RowCount - first).Any(row => IsSignOfSidra(grid.Text(row, 0)));
        return isSidra ? () => Read(grid, first, sheet.Draft) : null;
    }

    private static bool IsSignOfSidra(string line) =>
        line.StartsWith("Fonte: IBGE", StringComparison.Ordinal) || ParseTitle(line).Dimension == Variable;

    private static void Read(Grid grid, int first, Draft draft)
    {
        TableBody.NotePassedOver(grid, [.. Enumerable.Range(0, first)], draft.Notes);
        var sidra = new SidraCells(draft, grid);
        var titles = new List<SidraLabel>();
        var isFooter = false;
        for (var row = first; row < grid.RowCount; row++)
        {
            var line = grid.Text(row, 0);
            if (IsTitle(grid, row) && TableTitle().IsMatch(line))
            {
                titles = [];
                isFooter = false;
            }
            else if (IsTitle(grid, row))
            {
                var title = ParseTitle(line);
                isFooter = title.Dimension != Variable && (isFooter || StartsFooter(line));
                if (!isFooter)
                    titles = [.. titles.Where(other => other.Dimension != title.Dimension), title];
            }
            else if (!isFooter)
            {
                var block = Enumerable
                    .Range(row, grid.RowCount - row)
                    .TakeWhile(next => !IsTitle(grid, next))
                    .ToArray();
                ReadBlock(grid, block, titles, sidra);
                row = block[^1];
            }
        }

        sidra.AddToDraft();
    }

    /// <summary>A title such as "Variável - IPCA - Variação mensal (%)" fixes one dimension for its block.</summary>
    private static SidraLabel ParseTitle(string title)
    {
        var parts = title.Replace('–', '-').Split(" - ", 2);
        return parts.Length == 2 ? new SidraLabel(Words.Fold(parts[0]), parts[1]) : new SidraLabel("", title);
    }

    private static bool IsTitle(Grid grid, int row) => grid.FilledColumns(row).All(column => column == 0);

    private static bool StartsFooter(string line) =>
        Words.Fold(line.Split(':')[0]) is "fonte" or "nota" or "notas" or "legenda";

    private static void ReadBlock(Grid grid, int[] block, List<SidraLabel> titles, SidraCells sidra)
    {
        // The first row names a dimension for each column of labels, and then, in one cell, those that run across.
        var names = grid.Texts(block[0]);
        var acrossName = names.Last(name => name.Length > 0);
        var acrossDimensions = acrossName.Split(" x ");
        var labelCount = Math.Max(1, Array.IndexOf(names, acrossName, 1));

        var headers = block
            .Skip(1)
            .Take(acrossDimensions.Length)
            .TakeWhile(row => grid[row, 0].IsEmpty || grid.Text(row, 0) == names[0])
            .ToArray();
        var rows = block[(1 + headers.Length)..];
        var width = block.Max(row => grid.FilledColumns(row).Last()) + 1;
        var columns = Enumerable.Range(0, width).Skip(labelCount).ToArray();

        var labelColumns = Enumerable
            .Range(0, labelCount)
            .Where(column => Words.Fold(names[column]) is not ("cod" or "codigo" or "nivel"));
        var down = labelColumns
            .Select(column => FillForward(names[column], rows.Select(row => grid.Text(row, column))))
            .ToArray();
        var across = headers
            .Select((row, i) => FillForward(acrossDimensions[i], columns.Select(column => grid.Text(row, column))))
            .ToArray();

        foreach (var (j, cells) in sidra.Numbers(rows, columns).Index())
        {
            foreach (var (i, cell) in cells.Index())
            {
                if (Cell.IsAbsent(cell))
                    continue;

                var ofRow = down.Select(labels => labels[i]);
                var ofColumn = across.Select(labels => labels[j]);
                AddCell([.. titles, .. ofRow, .. ofColumn], cell, grid, rows[i], sidra);
            }
        }
    }

    /// <summary>A label for each text, where an empty one repeats the label before it.</summary>
    private static List<SidraLabel> FillForward(string dimensionName, IEnumerable<string> texts)
    {
        var dimension = Words.Fold(dimensionName);
        var labels = new List<SidraLabel>();
        var current = new SidraLabel(dimension, "");
        foreach (var text in texts)
        {
            if (text.Length > 0)
                current = new SidraLabel(dimension, text);

            labels.Add(current);
        }

        return labels;
    }

    private static void AddCell(List<SidraLabel> labels, double cell, Grid grid, int row, SidraCells sidra)
    {
        var dated = labels.Where(label => label.Period is not null);
        var time = dated.FirstOrDefault(label => ColumnNames.Period.Contains(label.Dimension))
            ?? dated.FirstOrDefault();
        if (time?.Period is not { } period)
            throw new RefusalException(
                "sidra.no_period",
                "Neither this row's labels nor its columns' name a period.",
                "Export the table again from SIDRA.",
                grid.Place(row)
            );

        labels.Remove(time);
        var variable = labels.Find(label => label.Dimension == Variable)?.Text ?? "";
        var units = UnitsAtEnd().Match(variable);
        var categories = labels.Where(label => label.Dimension != Variable).Select(label => label.Text);
        sidra.Add(categories.Prepend(variable[..^units.Length]), units.Groups[1].Value, period, cell, row);
    }

    [GeneratedRegex("^Tabela [0-9]+ [-–] ", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TableTitle();

    [GeneratedRegex(@" \(([^()]*)\)$")]
    private static partial Regex UnitsAtEnd();

    /// <param name="Dimension">Folded.</param>
    private sealed record SidraLabel(string Dimension, string Text)
    {
        public TimePeriod? Period { get; } = PeriodText.ParseOrNull(Text, DateOrder.DayFirst);
    }
}
