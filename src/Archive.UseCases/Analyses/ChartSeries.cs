using Archive.Core;
using Archive.Queries;

namespace Archive.UseCases.Analyses;

/// <summary>A report that dates a series' cycles does not repeat the series. A picture needs it, to shade the recessions on.</summary>
internal static class ChartSeries
{
    public const string Name = "dated-series";

    public static Report Added(Report report, InformationSet data, Moment? asOf)
    {
        var recessions = report.Tables.Where(table => table.Name.Split('.')[^1] == "recessions");
        var backdrops = recessions.Select(table => new Table(
            $"{table.Name[..^"recessions".Length]}{Name}",
            ["series", "period", "value"],
            [
                .. from series in data.Series()
                    .IntersectBy(table.Rows.Select(row => Table.Text(row[0])), series => series.ToString())
                from row in data.Known(asOf, series).Find(series)?.Rows() ?? []
                select new object?[] { series, row.Period, row.Value },
            ]
        )
        {
            Title = "The series as published",
        });
        return new([.. backdrops.Where(table => table.Rows.Count > 0), .. report.Tables]);
    }
}
