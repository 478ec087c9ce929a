using Archive.UseCases.Pages;

namespace Archive.Web.Charts;

/// <summary>Finds the pictures for a table of an explanation or an analysis, by its name and its columns.</summary>
internal static class TableCharts
{
    private static readonly string[] NotDrawn = ["lower", "upper", "published", "seasonal"];

    /// <param name="titles">Null to leave series under their names.</param>
    public static IReadOnlyList<Chart> For(ChartedTable table, SeriesTitles? titles)
    {
        if (table.Table.Rows.Count == 0)
            return [];

        var language = table.Language;
        var columns = table.Table.Columns;
        var bars = new BarCharts(table, titles);
        var lines = new LineCharts(table);
        return table.BareName switch
        {
            // The last row of the news is their total.
            "news" when columns.Count >= 2 =>
            [
                bars.Waterfall(table.Rows.SkipLast(1), "series", "total", language.Translate("Change in the forecast")),
            ],
            "contributions" => [bars.Waterfall(table.Rows, "term", "contribution", language.Translate("Forecast"))],
            "importance-by-series" or "importance-by-category" => [bars.Ranking("permutation")],
            "selection-by-series" or "selection-by-category" => [bars.Ranking("selected")],
            "categories" =>
            [
                bars.Ranking("commonality") with
                {
                    Title = language.Translate("Commonality by category"),
                },
            ],
            "responses" or "variance" => [lines.Responses()],
            "moves" => [lines.TurningPointMoves()],
            "trends" => [lines.BySeries("value", "trend", "vahid_engle_trend"), Cycles(table, lines)],
            "index" => [CoincidentIndexes(table, lines)],
            "shocks" => [lines.BySeries("value")],
            "releases" or "diff" => [],
            _ when columns is ["series", "period", ..] => [lines.BySeries([.. columns.Skip(2).Except(NotDrawn)])],
            "regime-probabilities" => [lines.Together("filtered", "smoothed")],
            "coefficient-paths" => [lines.Together([.. columns.Skip(1)])],
            _ => [],
        };
    }

    private static Chart Cycles(ChartedTable table, LineCharts lines) =>
        lines.BySeries("cycle", "vahid_engle_cycle") with
        {
            Id = $"{table.ChartId}-cycles",
            Title = table.Language.Translate("Cycles"),
        };

    private static Chart CoincidentIndexes(ChartedTable table, LineCharts lines)
    {
        var basePeriod = table.Rows[0]["period"];
        return lines.BySeries("value") with
        {
            Title = table.Language.Translate("Coincident indexes, {0} = 100", basePeriod),
        };
    }
}
