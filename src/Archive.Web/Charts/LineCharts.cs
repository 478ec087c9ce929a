using Archive.Core;
using Archive.UseCases.Pages;
using Archive.Web.Localization;

namespace Archive.Web.Charts;

/// <summary>Draws a stored table as lines.</summary>
internal sealed class LineCharts(ChartedTable table)
{
    /// <summary>Turns from longer before the first vintage would flatten those that were called in real time.</summary>
    private const int MaxYearsBeforeFirstVintage = 2;

    private static readonly string[] KeyColumns = ["series", "table", "column"];

    private readonly Language _language = table.Language;

    /// <summary>The columns over time, in one frame.</summary>
    public Chart Together(params string[] columns) => table.ToChart([OverTime("", table.Rows, columns)]);

    /// <summary>
    /// The columns over time in a frame for each series, with its recessions where the report dates them.
    /// </summary>
    public Chart BySeries(params string[] columns)
    {
        var shades = RecessionsBySeries();
        var keys = KeyColumns.Where(table.Table.Has).ToList();
        var bySeries = table.Rows.GroupBy(row => string.Join(" · ", keys.Select(row.Text)));
        var frames = Chart.Fitting(
            bySeries.Select(series =>
                OverTime(series.Key, series, columns) with
                {
                    Shades = shades?[series.Key].ToList(),
                }
            )
        );

        var remarks = new List<string>();
        if (frames.Count == 1)
            remarks.Add(frames[0].Label);
        if (shades is not null)
            remarks.Add(_language.Translate("Recessions are shaded, from peak to trough"));

        return table.ToChart(frames, string.Join(". ", remarks));
    }

    /// <summary>A frame for each series, since the responses of one series share their units.</summary>
    public Chart Responses()
    {
        var frames = table
            .Rows.GroupBy(row => row.Text("series"))
            .Select(series => new Frame(series.Key, [.. ResponseLines(series)]));
        return table.ToChart(frames) with
        {
            X = Axis.Number,
            XTitle = _language.Translate("Periods after the shock"),
            LabelsEnds = true,
        };
    }

    /// <summary>Each turning point as a line through the vintages, from its first call until it is withdrawn.</summary>
    public Chart TurningPointMoves()
    {
        var vintages = table.Rows.Select(row => (Moment)row["vintage"]!).ToList();
        var firstYear = vintages.Min(vintage => vintage.Day.Year) - MaxYearsBeforeFirstVintage;
        var lastVintage = vintages.MaxBy(vintage => vintage.Day);
        var recent = table.Rows.Where(row => ((TimePeriod)row["period"]!).FirstDay.Year >= firstYear).ToList();
        var drawn = recent.Count > 0 ? recent : table.Rows;

        var frames = new List<Frame>();
        foreach (var series in drawn.GroupBy(row => row.Text("series")))
        {
            var turns = series.GroupBy(row => (row.Text("kind"), row["period"]));
            frames.Add(new(series.Key, [.. turns.Select(turn => TurnLine([.. turn], lastVintage))]));
        }

        var subtitle = _language.Translate("The date given to each turn, from the vintage that first called it");
        return table.ToChart(frames, subtitle) with
        {
            Title = _language.Translate("Turning points across vintages"),
            Y = Axis.Time,
            LabelsEnds = true,
            XTitle = _language.Translate("Vintage"),
        };
    }

    private static IEnumerable<Line> ResponseLines(IEnumerable<NamedRow> rows)
    {
        foreach (var (colour, shock) in rows.GroupBy(row => row.Text("shock")).Index())
        {
            yield return new(shock.Key, PointsOf(shock, "horizon", "value"), Colour: colour);
            yield return new(shock.Key, BandOf(shock, "horizon"), Stroke.Band, colour);
        }
    }

    private static List<object?[]> PointsOf(IEnumerable<NamedRow> rows, string x, string y) =>
        [.. rows.Select(row => ChartPoint.At(row[x], row[y]))];

    private static List<object?[]> BandOf(IEnumerable<NamedRow> rows, string x) =>
        [.. rows.Select(row => ChartPoint.Band(row[x], row["lower"], row["upper"]))];

    private ILookup<string, object?[]>? RecessionsBySeries()
    {
        if (table.Sibling("recessions") is not { } recessions)
            return null;

        return NamedRow
            .AllOf(recessions)
            .ToLookup(row => row.Text("series"), row => new[] { row["peak"], row["trough"] });
    }

    private Frame OverTime(string label, IEnumerable<NamedRow> rows, string[] columns)
    {
        var drawn = columns.Where(column => rows.Any(row => row[column] is double)).ToList();

        // Beside what was estimated from it, the series itself is only background.
        var hasBackground = drawn.Count > 1 && columns[0] == "value";
        var lines = new List<Line>();
        foreach (var (index, column) in drawn.Index())
        {
            var colour = index;
            if (hasBackground)
                colour = index == 0 ? Line.Grey : index - 1;

            lines.Add(new(_language.Label(column), PointsOf(rows, "period", column), Colour: colour));
        }

        if (lines.Count > 0 && table.Table.Has("lower") && table.Table.Has("upper"))
            lines.Add(lines[0] with { Points = BandOf(rows, "period"), Stroke = Stroke.Band });

        return new(label, lines);
    }

    private Line TurnLine(List<NamedRow> moves, Moment lastVintage)
    {
        var points = new List<object?[]>();
        object? dated = null;
        foreach (var move in moves)
        {
            // A withdrawn turn keeps its last date up to that vintage, and ends there.
            if (move["dated"] is null)
                points.Add(ChartPoint.At(move["vintage"], dated));

            dated = move["dated"];
            points.Add(ChartPoint.At(move["vintage"], dated));
        }

        points.Add(ChartPoint.At(lastVintage, dated));
        var kind = moves[0].Text("kind");
        return new(_language.Word(kind), points, Stroke.Step, Colour: kind == "peak" ? 1 : 0);
    }
}
