using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// The Banco Central do Brasil's SGS: the API's <c>data</c> and <c>valor</c>, or the site's export with a column "code
/// - title - units" for each series.
/// </summary>
internal sealed partial class SgsLayout : ILayout
{
    public string Name => "sgs";

    public Action? Match(Sheet sheet)
    {
        if (sheet.Table is not { HeaderRow: >= 0 } table)
            return null;

        var columns = table.OtherColumns.Where(column => table.Keys[column] is not ("" or "datafim")).ToArray();
        var isNamedDownload = table.Has("valor") && CodeInName().IsMatch(sheet.Draft.File.Name);
        if (isNamedDownload)
            columns = Array.FindAll(columns, column => table.Keys[column] == "valor");

        if (columns.Length == 0)
            return null;

        var isSgs = IsReply(table, columns, isNamedDownload) || IsExport(table, columns) || sheet.IsNamed(this);
        return isSgs ? () => Read(table, columns, sheet.Draft) : null;
    }

    private static bool IsReply(DatedTable table, int[] columns, bool isNamedDownload)
    {
        if (table.Keys[table.PeriodColumn] != "data" || columns.Length != 1 || table.Keys[columns[0]] != "valor")
            return false;

        return isNamedDownload || IsSlashedDate(table.Labels[0]);
    }

    private static bool IsSlashedDate(string text) => text.Length == 10 && text[2] == '/' && text[5] == '/';

    private static bool IsExport(DatedTable table, int[] columns) =>
        table.Keys[table.PeriodColumn] is "data" or "date"
        && columns.All(column => CodeTitleAndUnits().IsMatch(table.Names[column]));

    private void Read(DatedTable table, int[] columns, Draft draft)
    {
        draft.SuggestDataset(Name);
        if (CodeInName().Match(draft.File.Name) is { Success: true } code)
            draft.FallbackName = code.Groups[1].Value;

        var isPortuguese = table.Keys[table.PeriodColumn] == "data";
        var axis = new PeriodAxis(draft, table, table.Periods(isPortuguese ? DateOrder.DayFirst : null));
        var numbers = table.Numbers(columns, CustomaryMark(table.Grid, isPortuguese));
        foreach (var ((column, header), cells) in ValueColumns.Named(table, columns, draft).Zip(numbers))
        {
            var parts = CodeTitleAndUnits().Match(table.Names[column]);
            var name = parts.Success ? parts.Groups["code"].Value : header;
            var metadata = Describe(table.Grid, column, parts);
            var observations = axis.LayOut(name, cells, axis.FrequencyOf(name, cells), isShared: columns.Length > 1);
            draft.Add(published: null, Coverage.NamedSeries, name, observations, metadata);
        }

        ValueColumns.NoteUnused(table, columns, draft);
    }

    private static DecimalMark? CustomaryMark(Grid grid, bool isPortuguese)
    {
        if (grid.Envelope is not null)
            return DecimalMark.Point;

        return isPortuguese && grid.Separator == ';' ? DecimalMark.Comma : null;
    }

    /// <summary>An export has the title and units in a column's name, and the source in its last row.</summary>
    private static Metadata Describe(Grid grid, int column, Match parts)
    {
        var metadata = Metadata.None;
        if (parts.Success)
        {
            metadata = metadata.With(Metadata.Title, parts.Groups["title"].Value);
            metadata = metadata.With(Metadata.Units, parts.Groups["units"].Value);
        }

        var lastRow = grid.RowCount - 1;
        var endsWithSources = Words.Fold(grid[lastRow, 0]) is "fonte" or "source";
        return endsWithSources ? Descriptions.With(metadata, Metadata.Source, grid, lastRow, column) : metadata;
    }

    [GeneratedRegex(@"bcdata\.sgs\.([0-9]+)")]
    private static partial Regex CodeInName();

    [GeneratedRegex("^(?<code>[0-9]{1,6}) - (?<title>.+) - (?<units>.+)$")]
    private static partial Regex CodeTitleAndUnits();
}
