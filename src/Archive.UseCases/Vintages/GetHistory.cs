using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Vintages;

/// <summary>Gets one period's value each time that it changed.</summary>
internal static class GetHistory
{
    public static async Task<Table> RunAsync(LedgerView ledger, HistoryRequest request)
    {
        var data = await ledger.DataAsync([request.Series], request.Dataset);
        return HistoryQuery.Run(data, request);
    }
}
