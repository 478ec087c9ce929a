using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Vintages;

/// <summary>Gets values as they were known at a moment, or each period's nth release.</summary>
internal static class GetValues
{
    public static async Task<Table> RunAsync(LedgerView ledger, GetRequest request)
    {
        var data = await ledger.DataAsync(request.Series, request.Dataset, request.AsOf);
        return GetQuery.Run(data, request);
    }
}
