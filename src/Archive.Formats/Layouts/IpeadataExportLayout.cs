using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// The tables that Ipeadata's site exports. A column's name is a long description that ends in the series' code, which
/// <c>pull</c> names it by too.
/// </summary>
internal sealed partial class IpeadataExportLayout : ILayout
{
    public string Name => "ipeadata";

    public Action? Match(Sheet sheet)
    {
        var table = sheet.Table;
        if (table is null || table.Keys[table.PeriodColumn] != "data")
            return null;

        var columns = table.OtherColumns.Where(column => table.Names[column].Length > 0).ToArray();
        var isExport = columns.Length > 0 && columns.All(column => TitleAndCode().IsMatch(table.Names[column]));
        return isExport ? () => Read(table, columns, sheet.Draft) : null;
    }

    private void Read(DatedTable table, int[] columns, Draft draft)
    {
        draft.SuggestDataset(Name);
        var axis = new PeriodAxis(draft, table, table.Periods(DateOrder.DayFirst));
        foreach (var (column, cells) in columns.Zip(table.Numbers(columns)))
        {
            var parts = TitleAndCode().Match(table.Names[column]).Groups;
            var code = parts["code"].Value;
            var observations = axis.LayOut(code, cells, axis.FrequencyOf(code, cells), isShared: columns.Length > 1);
            var metadata = Metadata.None.With(Metadata.Title, parts["title"].Value);
            draft.Add(published: null, Coverage.NamedSeries, code, observations, metadata);
        }

        ValueColumns.NoteUnused(table, columns, draft);
    }

    [GeneratedRegex("^(?<title>.+ - .+) - (?<code>[A-Z][A-Z0-9]*_[A-Z0-9_]+)( -)?$")]
    private static partial Regex TitleAndCode();
}
