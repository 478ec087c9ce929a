using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// The Banco Central do Brasil's SGS: the API's <c>data</c> and <c>valor</c>, or the site's export with a column "code - title - units" for each series.
/// </summary>
internal sealed partial class SgsLayout : ILayout
{
    public string Name => "sgs";

    public Action? Match(Sheet sheet)
    {
        if (sheet.Table is not { HeaderRow: >= 0 } table)
            return null;
        var columns = table
            .OtherColumns.Where(column => table.Keys[column] is not ("" or "datafim"))
            .Where(column =>
                !table.Has("valor") || table.Keys[column] == "valor" || !CodeInName().IsMatch(sheet.Draft.File.Name)
            )
            .ToArray();
        var isReply =
            table.Keys[table.PeriodColumn] == "data"
            && columns is [var only]
            && table.Keys[only] == "valor"
            && (CodeInName().IsMatch(sheet.Draft.File.Name) || table.Labels[0] is [_, _, '/', _, _, '/', _, _, _, _]);
        var isExport =
            table.Keys[table.PeriodColumn] is "data" or "date"
            && columns.All(column => Described().IsMatch(table.Names[column]));
        return columns.Length > 0 && (isReply || isExport || sheet.IsNamed(this))
            ? () => Read(table, columns, sheet.Draft)
            : null;
    }

    private void Read(DatedTable table, int[] columns, Draft draft)
    {
        draft.SuggestDataset(Name);
        if (CodeInName().Match(draft.File.Name) is { Success: true } code)
            draft.FallbackName = code.Groups[1].Value;
        var grid = table.Grid;
        var isPortuguese = table.Keys[table.PeriodColumn] == "data";
        var axis = new PeriodAxis(draft, table, table.Periods(isPortuguese ? DateOrder.DayFirst : null));
        var numbers = table.Numbers(
            columns,
            grid.Envelope is not null ? DecimalMark.Point
                : isPortuguese && grid.Separator == ';' ? DecimalMark.Comma
                : null
        );
        foreach (var ((column, header), cells) in ValueColumns.Named(table, columns, draft).Zip(numbers))
        {
            var name = header;
            var metadata = Metadata.None;
            if (Described().Match(table.Names[column]) is { Success: true } parts)
                (name, metadata) = (
                    parts.Groups["code"].Value,
                    metadata
                        .With(Metadata.Title, parts.Groups["title"].Value)
                        .With(Metadata.Units, parts.Groups["units"].Value)
                );
            if (Words.Fold(grid[grid.RowCount - 1, 0]) is "fonte" or "source")
                metadata = Descriptions.With(metadata, Metadata.Source, grid, grid.RowCount - 1, column);
            draft.Add(
                null,
                Coverage.NamedSeries,
                name,
                axis.Lay(name, cells, axis.FrequencyOf(name, cells), isShared: columns.Length > 1),
                metadata
            );
        }

        ValueColumns.NoteUnused(table, columns, draft);
    }

    [GeneratedRegex(@"bcdata\.sgs\.([0-9]+)")]
    private static partial Regex CodeInName();

    [GeneratedRegex("^(?<code>[0-9]{1,6}) - (?<title>.+) - (?<units>.+)$")]
    private static partial Regex Described();
}
