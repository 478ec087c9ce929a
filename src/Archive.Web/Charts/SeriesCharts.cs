using Archive.UseCases.Pages;
using Archive.Web.Localization;

namespace Archive.Web.Charts;

/// <summary>The pictures of one series.</summary>
internal sealed class SeriesCharts(Language language, SeriesOverview series)
{
    private readonly string _units = language.Units(series.Metadata, series.Transform);

    public Chart Vintage()
    {
        Line[] lines =
        [
            Line.Of(language.Translate("Latest"), series.LatestValues, Line.Grey),
            Line.Of(language.Translate("As of {0}", series.Chosen), series.ChosenValues, colour: 0),
        ];
        return new("vintage", language.Translate("What the data said on a day"), _units, lines);
    }

    public Chart FirstAndLatest(FirstReleases first)
    {
        var points = first.Values.Select(one => ChartPoint.At(one.Period, one.Value, TimeText.Of(one.Published)));
        Line[] lines =
        [
            Line.Of(language.Translate("Latest"), series.LatestValues!.Between(first.From, first.To), colour: 0),
            new(language.Translate("First release"), [.. points], Colour: 1),
        ];
        return new("first", language.Translate("First release against latest"), _units, lines);
    }

    public Chart Triangle(RevisionTriangle triangle)
    {
        var cells = triangle.Cells().ToList();
        Frame[] frames =
        [
            HeatFrame(language.Translate("the first value shown"), cells, cell => cell.SinceFirst),
            HeatFrame(language.Translate("the vintage before"), cells, cell => cell.SincePrevious),
        ];
        var extent = language.Translate("The last {0} vintages up to {1}.", triangle.Vintages.Count, series.Chosen);
        var key = language.Translate(
            "Each column is a vintage, and each row a period. Red is revised up, and blue down."
        );
        return new("triangle", language.Translate("The revision triangle"), $"{extent} {key}", frames)
        {
            Kind = ChartKind.Heat,
            ChooserLabel = language.Translate("Compare with"),
        };
    }

    private Frame HeatFrame(string label, List<TriangleCell> cells, Func<TriangleCell, double> shade)
    {
        var points = cells.Select(cell =>
            ChartPoint.HeatCell(TimeText.Of(cell.Published), cell.Period, shade(cell), cell.Value)
        );
        return new(label, [new Line(language.Translate("Revision"), [.. points])]);
    }
}
