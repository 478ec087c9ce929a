using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Vintages;

/// <summary>Measures the size, bias and nature of revisions.</summary>
internal static class MeasureRevisions
{
    public static async Task<Report> RunAsync(LedgerView ledger, RevisionsRequest request)
    {
        var data = await ledger.DataAsync(request.Series, request.Dataset);
        return RevisionsQuery.Run(data, request);
    }
}
