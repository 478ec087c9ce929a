using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// The tables that SIDRA's site exports, with periods across or down. Each block has titles, a row that names the dimensions ("Mês x Variável"),
/// a row of labels for each of those, and the values. A label that spans several cells is written once.
/// </summary>
internal sealed partial class SidraExportLayout : ILayout
{
    private const string Variable = "variavel";

    public string Name => "sidra";

    public Action? Match(Sheet sheet) =>
        Enumerable
            .Range(0, Math.Min(Heading.Reach, sheet.Grid.RowCount))
            .FirstOrDefault(row => TableTitle().IsMatch(sheet.Grid[row, 0]), -1)
            is var first
                and >= 0
        && Enumerable.Range(first, sheet.Grid.RowCount - first).Any(row => IsSidras(sheet.Grid.Text(row, 0)))
            ? () => Read(sheet.Grid, first, sheet.Draft)
            : null;

    private static bool IsSidras(string line) =>
        line.StartsWith("Fonte: IBGE", StringComparison.Ordinal) || Fixed(line).Dimension == Variable;

    private static void Read(Grid grid, int first, Draft draft)
    {
        TableBody.NotePassedOver(grid, [.. Enumerable.Range(0, first)], draft.Notes);
        var sidra = new SidraCells(draft, grid);
        var titles = new List<Label>();
        var isFooter = false;
        bool IsTitle(int row) => grid.Filled(row).All(column => column == 0);
        for (var row = first; row < grid.RowCount; row++)
        {
            var line = grid.Text(row, 0);
            if (IsTitle(row) && TableTitle().IsMatch(line))
            {
                titles = [];
                isFooter = false;
            }
            else if (IsTitle(row))
            {
                var title = Fixed(line);
                isFooter =
                    title.Dimension != Variable
                    && (isFooter || Words.Fold(line.Split(':')[0]) is "fonte" or "nota" or "notas" or "legenda");
                if (!isFooter)
                    titles = [.. titles.Where(other => other.Dimension != title.Dimension), title];
            }
            else if (!isFooter)
            {
                var block = Enumerable.Range(row, grid.RowCount - row).TakeWhile(next => !IsTitle(next)).ToArray();
                ReadBlock(grid, block, titles, sidra);
                row = block[^1];
            }
        }

        sidra.AddToDraft();
    }

    /// <summary>A title such as "Variável - IPCA - Variação mensal (%)" fixes one dimension for its block.</summary>
    private static Label Fixed(string title) =>
        title.Replace('–', '-').Split(" - ", 2) is [var dimension, var text]
            ? new(Words.Fold(dimension), text)
            : new("", title);

    private static void ReadBlock(Grid grid, int[] block, List<Label> titles, SidraCells sidra)
    {
        var top = grid.Texts(block[0]);
        var across = top.Last(text => text.Length > 0);
        var side = Math.Max(1, Array.IndexOf(top, across, 1));
        var dimensions = across.Split(" x ");
        var headers = block
            .Skip(1)
            .Take(dimensions.Length)
            .TakeWhile(row => grid[row, 0].IsEmpty || grid.Text(row, 0) == top[0])
            .ToArray();
        var rows = block[(1 + headers.Length)..];
        var columns = Enumerable
            .Range(side, Math.Max(0, block.Max(row => grid.Filled(row).Last()) + 1 - side))
            .ToArray();
        var sides = Enumerable
            .Range(0, side)
            .Where(column => Words.Fold(top[column]) is not ("cod" or "codigo" or "nivel"))
            .Select(column => Spread(Words.Fold(top[column]), rows.Select(row => grid.Text(row, column))))
            .ToArray();
        var tops = headers
            .Select((row, i) => Spread(Words.Fold(dimensions[i]), columns.Select(column => grid.Text(row, column))))
            .ToArray();
        foreach (var (j, cells) in sidra.Numbers(rows, columns).Index())
        {
            foreach (var (i, cell) in cells.Index().Where(entry => !Cell.IsAbsent(entry.Item)))
                Add(
                    [.. titles, .. sides.Select(labels => labels[i]), .. tops.Select(labels => labels[j])],
                    cell,
                    grid,
                    rows[i],
                    sidra
                );
        }
    }

    private static Label[] Spread(string dimension, IEnumerable<string> texts)
    {
        var last = new Label(dimension, "");
        return [.. texts.Select(text => last = text.Length == 0 ? last : new(dimension, text))];
    }

    private static void Add(List<Label> labels, double cell, Grid grid, int row, SidraCells sidra)
    {
        var time = labels
            .Where(label => label.Period is not null)
            .MinBy(label => !ColumnNames.Period.Contains(label.Dimension))
            ?? throw new RefusalException(
                "sidra.no_period",
                "Neither this row's labels nor its columns' name a period.",
                "Export the table again from SIDRA.",
                grid.Place(row)
            );
        labels.Remove(time);
        var variable = labels.Find(label => label.Dimension == Variable)?.Text ?? "";
        var units = UnitsAtEnd().Match(variable);
        sidra.Add(
            labels
                .Where(label => label.Dimension != Variable)
                .Select(label => label.Text)
                .Prepend(variable[..^units.Length]),
            units.Groups[1].Value,
            time.Period!.Value,
            cell,
            row
        );
    }

    [GeneratedRegex("^Tabela [0-9]+ [-–] ", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TableTitle();

    [GeneratedRegex(@" \(([^()]*)\)$")]
    private static partial Regex UnitsAtEnd();

    /// <param name="Dimension">Folded.</param>
    private sealed record Label(string Dimension, string Text)
    {
        public TimePeriod? Period { get; } =
            PeriodText.TryParse(Text, DateOrder.DayFirst, out var period) ? period : null;
    }
}
