using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Vintages;

/// <summary>Lists what was added, revised and withdrawn between two moments.</summary>
internal static class CompareVintages
{
    public static async Task<DiffResult> RunAsync(LedgerView ledger, DiffRequest request)
    {
        var data = await ledger.DataAsync(request.Series, request.Dataset);
        return DiffQuery.Compare(data, request);
    }
}
