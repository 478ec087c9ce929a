using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Vintages;

/// <summary>Gets every vintage of one series.</summary>
internal static class GetTriangle
{
    public static async Task<Table> RunAsync(LedgerView ledger, TriangleRequest request)
    {
        var data = await ledger.DataAsync([request.Series], request.Dataset);
        return TriangleQuery.Run(data, request);
    }
}
