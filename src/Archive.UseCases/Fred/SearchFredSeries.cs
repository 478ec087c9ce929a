using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Pages;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Fred;

/// <param name="IsById">True to look in names alone.</param>
/// <param name="RealTime">Null for today.</param>
internal sealed record FredSearchRequest(string Text, bool IsById, string? Dataset, RealTimePeriod? RealTime);

/// <summary>Searches the series as FRED does.</summary>
internal static class SearchFredSeries
{
    /// <summary>A series with that very name comes first.</summary>
    public static async Task<IReadOnlyList<FredSeriesInfo>> RunAsync(LedgerView ledger, FredSearchRequest request)
    {
        var data = await ledger.DataAsync([]);
        var text = request.Text;
        var search = new SeriesRequest
        {
            Text = text,
            Dataset = request.Dataset,
            AsOf = request.RealTime is { } asked ? Moment.EndOf(asked.End) : null,
        };
        var found = SeriesQuery.Run(data, search).Column("series").Cast<SeriesId>();
        if (request.IsById && !SeriesNames.IsPattern(text))
            found = found.Where(series => series.Name.Contains(text, StringComparison.OrdinalIgnoreCase));

        var now = ledger.Session.Now;
        return
        [
            .. found
                .OrderByDescending(id => id.Name.Equals(text, StringComparison.OrdinalIgnoreCase))
                .Select(id => new FredSeries(data, id, now))
                .Select(series => series.Describe(request.RealTime ?? series.Today)),
        ];
    }
}
