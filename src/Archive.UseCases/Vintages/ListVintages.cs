using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Vintages;

/// <summary>Lists a series' vintages, with what each added, revised and withdrew.</summary>
internal static class ListVintages
{
    public static async Task<VintageList> RunAsync(LedgerView ledger, VintagesRequest request)
    {
        var data = await ledger.DataAsync([request.Series], request.Dataset);
        return VintagesQuery.List(data, request);
    }
}
