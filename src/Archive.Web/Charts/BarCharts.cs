using Archive.UseCases.Pages;
using Archive.Web.Localization;

namespace Archive.Web.Charts;

/// <summary>Draws a stored table as bars.</summary>
internal sealed class BarCharts(ChartedTable table, SeriesTitles? titles)
{
    private const int MaxSteps = 15;
    private const int MaxRankedBars = 30;

    /// <summary>As a share of the largest step.</summary>
    private const double MinStep = 0.01;

    private readonly Language _language = table.Language;

    /// <summary>Steps that add up to a total.</summary>
    public Chart Waterfall(IEnumerable<NamedRow> rows, string labelColumn, string sizeColumn, string totalLabel)
    {
        var steps = new List<WaterfallStep>();
        foreach (var row in rows)
        {
            if (row[sizeColumn] is double size && size != 0)
                steps.Add(new(LabelOf(row.Text(labelColumn)), size));
        }

        var bars = new List<object?[]>();
        var level = 0.0;
        foreach (var step in WithSmallestSummed(steps))
        {
            bars.Add(ChartPoint.Bar(step.Label, level, level + step.Size));
            level += step.Size;
        }

        bars.Add(ChartPoint.TotalBar(totalLabel, level));
        return ChartOf(bars);
    }

    /// <summary>A bar for each of the first rows, named by the table's first column.</summary>
    public Chart Ranking(string column)
    {
        var labelColumn = table.Table.Columns[0];
        var bars = table
            .Rows.Take(MaxRankedBars)
            .Select(row => ChartPoint.Bar(LabelOf(row.Text(labelColumn)), 0, row[column]));
        var subtitle = _language.Label(column);
        if (table.Rows.Count > MaxRankedBars)
            subtitle += _language.Translate(", the first {0} of {1}", MaxRankedBars, table.Rows.Count);

        return ChartOf([.. bars], subtitle);
    }

    private Chart ChartOf(List<object?[]> bars, string subtitle = "") =>
        table.ToChart([new Frame("", [new Line("", bars)])], subtitle) with
        {
            Kind = ChartKind.Bars,
        };

    private List<WaterfallStep> WithSmallestSummed(List<WaterfallStep> steps)
    {
        var largestFirst = steps.OrderByDescending(step => Math.Abs(step.Size)).ToList();
        var threshold = MinStep * steps.Select(step => Math.Abs(step.Size)).DefaultIfEmpty().Max();
        var small = largestFirst.Where((step, rank) => rank >= MaxSteps || Math.Abs(step.Size) < threshold).ToHashSet();
        if (small.Count < 2)
            return steps;

        var others = new WaterfallStep(_language.Translate("{0} others", small.Count), small.Sum(step => step.Size));
        return [.. steps.Where(step => !small.Contains(step)), others];
    }

    /// <summary>A series goes by its title, and keeps any lag after it.</summary>
    private string LabelOf(string term)
    {
        var name = term.Split(" (t")[0];
        if (titles?.Find(name) is { } title)
            return title + term[name.Length..];

        return term switch
        {
            "mean" or "constant" or "baseline" => _language.Label(term),
            "All" => _language.Translate("All"),
            _ => term,
        };
    }

    private readonly record struct WaterfallStep(string Label, double Size);
}
