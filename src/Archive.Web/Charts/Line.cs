using Archive.Core;

namespace Archive.Web.Charts;

internal enum Stroke
{
    Solid,
    Step,
    Dashed,
    Hair,
    Dots,
    Band,
}

/// <summary>One line of a chart, or its bars or cells.</summary>
/// <param name="Points">From <see cref="ChartPoint"/>.</param>
/// <param name="Colour">A place in the palette, or one of the constants.</param>
internal sealed record Line(string Name, IReadOnlyList<object?[]> Points, Stroke Stroke = Stroke.Solid, int Colour = 0)
{
    /// <summary>The colour of what happened.</summary>
    public const int Ink = -1;

    /// <summary>The colour of what is only background.</summary>
    public const int Grey = -2;

    public static Line Of(string name, Observations? values, int colour)
    {
        var points = values?.Rows().Select(row => ChartPoint.At(row.Period, row.Value)) ?? [];
        return new(name, [.. points], Colour: colour);
    }
}

/// <summary>The kinds of point that charts.js reads. Each is an array, since a page may hold very many.</summary>
internal static class ChartPoint
{
    public static object?[] At(object? x, object? y) => [x, y];

    public static object?[] At(object? x, object? y, string remark) => [x, y, remark];

    /// <summary>A point that opens its record.</summary>
    public static object?[] OfRecord(object x, double y, string? remark, string id) => [x, y, remark, id];

    /// <summary>Ends a stretch of a line.</summary>
    public static object?[] Gap(object? x) => [x, null];

    public static object?[] Band(object? x, object? lower, object? upper) => [x, lower, upper];

    public static object?[] Bar(string label, double start, object? end) => [label, start, end];

    public static object?[] TotalBar(string label, double total) => [label, 0.0, total, true];

    public static object?[] HeatCell(string column, TimePeriod row, double shade, double value) =>
        [column, row, shade, value];
}
