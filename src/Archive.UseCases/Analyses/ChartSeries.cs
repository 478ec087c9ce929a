using Archive.Core;
using Archive.Queries;

namespace Archive.UseCases.Analyses;

/// <summary>
/// A report that dates a series' cycles does not repeat the series. A chart needs it, to shade the recessions on.
/// </summary>
internal static class ChartSeries
{
    public const string Name = "dated-series";
    private const string Recessions = "recessions";

    // An analysis is recorded as its tables, so there is nothing typed to ask for the series.
    private const int SeriesColumn = 0;

    /// <summary>The report, led by a table of the series behind each of its tables of recessions.</summary>
    public static Report Added(Report report, InformationSet data, Moment? asOf)
    {
        // Where several analyses share a report, each table's name begins with its analysis' and a dot.
        var recessions = report.Tables.Where(table => table.Name.Split('.')[^1] == Recessions);
        var backdrops = recessions.Select(table => SeriesBehind(table, data, asOf));
        return new Report([.. backdrops.Where(table => table.Rows.Count > 0), .. report.Tables]);
    }

    private static Table SeriesBehind(Table recessions, InformationSet data, Moment? asOf)
    {
        var dated = recessions.Rows.Select(row => Table.Text(row[SeriesColumn]));
        var rows = new List<object?[]>();
        foreach (var series in data.Series().IntersectBy(dated, series => series.ToString()))
        {
            var cells = data.Known(asOf, series).Find(series);
            foreach (var (period, value) in cells?.Rows() ?? [])
                rows.Add([series, period, value]);
        }

        var prefix = recessions.Name[..^Recessions.Length];
        return new Table(prefix + Name, ["series", "period", "value"], rows) { Title = "The series as published" };
    }
}
