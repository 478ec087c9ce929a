using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Vintages;

/// <summary>Lists or searches the series.</summary>
internal static class ListSeries
{
    public static async Task<Table> RunAsync(LedgerView ledger, SeriesRequest request)
    {
        var data = await ledger.DataAsync([], request.Dataset);
        return SeriesQuery.Run(data, request);
    }
}
