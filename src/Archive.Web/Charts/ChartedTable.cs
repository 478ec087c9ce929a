using Archive.Core;
using Archive.Web.Localization;

namespace Archive.Web.Charts;

/// <summary>A row of a stored table, whose cells are known only by their columns' names.</summary>
internal readonly struct NamedRow(IReadOnlyDictionary<string, int> columns, object?[] cells)
{
    /// <summary>Null too where the table has no such column.</summary>
    public object? this[string column] => columns.TryGetValue(column, out var index) ? cells[index] : null;

    public static IReadOnlyList<NamedRow> AllOf(Table table)
    {
        var columns = table
            .Columns.Index()
            .DistinctBy(column => column.Item)
            .ToDictionary(column => column.Item, column => column.Index);
        return [.. table.Rows.Select(row => new NamedRow(columns, row))];
    }

    public string Text(string column) => Table.Text(this[column]);
}

/// <summary>A table of an explanation or an analysis that is to be drawn.</summary>
/// <param name="Report">The report that it is part of.</param>
/// <param name="ChartId">The id of its chart.</param>
internal sealed record ChartedTable(Language Language, Report Report, Table Table, string ChartId)
{
    /// <summary>Where several analyses share a report, each table's name begins with its analysis' and a dot.</summary>
    public string BareName => Table.Name[(Table.Name.LastIndexOf('.') + 1)..];

    public IReadOnlyList<NamedRow> Rows => field ??= NamedRow.AllOf(Table);

    /// <summary>Another table of the same analysis; null where it has none of that name.</summary>
    public Table? Sibling(string bareName)
    {
        var name = Table.Name[..^BareName.Length] + bareName;
        return Report.Tables.FirstOrDefault(other => other.Name == name);
    }

    /// <summary>A chart under the table's title. Without a subtitle, what that has in brackets serves as one.</summary>
    public Chart ToChart(IEnumerable<Frame> frames, string subtitle = "")
    {
        var title = Language.TitleOf(Table);
        var parts = title.Split(" (", 2);
        if (subtitle == "" && parts.Length == 2 && parts[1].Length > 1 && parts[1].EndsWith(')'))
        {
            title = parts[0];
            subtitle = char.ToUpperInvariant(parts[1][0]) + parts[1][1..^1];
        }

        return new(ChartId, title, subtitle, Chart.Fitting(frames)) { ChooserLabel = Language.Translate("Series") };
    }
}
