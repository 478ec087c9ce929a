using Archive.Core;
using Archive.Web.Localization;

namespace Archive.Web.Components;

/// <param name="Index">Its place in the table's rows.</param>
/// <param name="Style">The class of its cells.</param>
/// <param name="Decimals">Null where each number needs its own.</param>
internal sealed record GridColumn(int Index, string Name, string Style, int? Decimals);

/// <summary>
/// What a page shows of a table: no empty columns, and numbers rounded alike down each of the others.
/// </summary>
internal sealed class GridLayout
{
    private const int MaxRows = 300;
    private const int MaxColumns = 40;
    private const int RowsInSight = 11;
    private const int MaxNarrowColumns = 3;
    private const int MaxPublishedDecimals = 4;

    private readonly int _rowCount;
    private readonly int _filledColumnCount;

    public GridLayout(Table table)
    {
        Rows = [.. table.Rows.Take(MaxRows)];
        var filled = Enumerable.Range(0, table.Columns.Count).Where(IsFilled).ToList();
        Columns = [.. filled.Take(MaxColumns).Select(index => ColumnAt(index, table.Columns[index]))];
        _rowCount = table.Rows.Count;
        _filledColumnCount = filled.Count;
    }

    public IReadOnlyList<object?[]> Rows { get; }

    public IReadOnlyList<GridColumn> Columns { get; }

    public bool IsNarrow => Columns.Count <= MaxNarrowColumns;

    /// <summary>The fewest decimals that show them all exactly; null where that takes many.</summary>
    public static int? PublishedDecimals(params double[] values)
    {
        for (var decimals = 0; decimals <= MaxPublishedDecimals; decimals++)
        {
            if (values.All(value => Math.Abs(value) < NumberFormatter.MaxPlain && Math.Round(value, decimals) == value))
                return decimals;
        }

        return null;
    }

    /// <summary>Null where the whole table is in sight.</summary>
    public string? DescribeExtent(Language language)
    {
        if (Rows.Count < _rowCount)
            return language.Translate("Only part of its {0} rows is shown; the download has them all.", _rowCount);
        if (Columns.Count < _filledColumnCount)
            return language.Translate(
                "Only part of its {0} columns is shown; the download has them all.",
                _filledColumnCount
            );

        return Rows.Count > RowsInSight ? language.Translate("{0} rows.", Rows.Count) : null;
    }

    /// <summary>
    /// Published figures keep their own decimals, and computed ones get about four digits of the largest.
    /// </summary>
    private static int? DecimalsFor(double[] sizes)
    {
        var differWidely =
            sizes.Any(size => size >= NumberFormatter.MinGrouped) && sizes.Any(size => size is > 0 and < 100);
        if (differWidely)
            return null;
        if (PublishedDecimals(sizes) is { } published)
            return published;

        var largest = sizes.Max();
        if (largest is < NumberFormatter.MinPlain or >= NumberFormatter.MaxPlain)
            return null;

        var minDecimals = largest < 10 ? 3 : 2;
        return Math.Max(minDecimals, NumberFormatter.DecimalsFor(largest) - 1);
    }

    private bool IsFilled(int index) => Rows.Any(row => Table.Text(row[index]) != "");

    private GridColumn ColumnAt(int index, string name)
    {
        var cells = Rows.Select(row => row[index]).ToList();
        var style = cells.Any(cell => cell is double or int or long) ? "number" : "text";
        var sizes = cells.OfType<double>().Where(double.IsFinite).Select(Math.Abs);
        return new(index, name, style, DecimalsFor([.. sizes]));
    }
}
