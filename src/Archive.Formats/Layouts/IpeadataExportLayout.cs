using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// The tables that Ipeadata's site exports. A column's name is a long description that ends in the series' code, which <c>pull</c> names it by too.
/// </summary>
internal sealed partial class IpeadataExportLayout : ILayout
{
    public string Name => "ipeadata";

    public Action? Match(Sheet sheet) =>
        sheet.Table is { } table
        && table.Keys[table.PeriodColumn] == "data"
        && table.OtherColumns.Where(column => table.Names[column].Length > 0).ToArray() is { Length: > 0 } columns
        && columns.All(column => Described().IsMatch(table.Names[column]))
            ? () => Read(table, columns, sheet.Draft)
            : null;

    private void Read(DatedTable table, int[] columns, Draft draft)
    {
        draft.SuggestDataset(Name);
        var axis = new PeriodAxis(draft, table, table.Periods(DateOrder.DayFirst));
        foreach (var (column, cells) in columns.Zip(table.Numbers(columns)))
        {
            var parts = Described().Match(table.Names[column]).Groups;
            var code = parts["code"].Value;
            draft.Add(
                null,
                Coverage.NamedSeries,
                code,
                axis.Lay(code, cells, axis.FrequencyOf(code, cells), isShared: columns.Length > 1),
                Metadata.None.With(Metadata.Title, parts["title"].Value)
            );
        }

        ValueColumns.NoteUnused(table, columns, draft);
    }

    [GeneratedRegex("^(?<title>.+ - .+) - (?<code>[A-Z][A-Z0-9]*_[A-Z0-9_]+)( -)?$")]
    private static partial Regex Described();
}
