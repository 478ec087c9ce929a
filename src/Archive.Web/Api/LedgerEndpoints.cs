using Archive.Core;
using Archive.UseCases.Operations;
using Archive.Web.Http;

namespace Archive.Web.Api;

internal sealed record LedgerParameters([property: Query("up_to", Help.UpTo)] WholeValue UpTo);

/// <summary>Questions about the ledger's entries and its workers.</summary>
internal static class LedgerEndpoints
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("ledger", EntriesAsync)
            .StableTables($"The newest {ListEntries.PageSize} entries, with who wrote each.");
        api.MapGet("status", StatusAsync)
            .LiveTables("The ledger's position, the workers, the work owed and any parked jobs.");
    }

    private static async Task<Reply> EntriesAsync(
        [AsParameters] LedgerParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var entries = await ListEntries.RunAsync(request.Ledger, query.UpTo.Value);
        Sentence[] notes = entries.Older is { } older ? [$"Older entries come with {query.UpTo.Name}={older}."] : [];
        return await output.ReplyAsync(entries.ToTable() with { Notes = notes });
    }

    private static async Task<Reply> StatusAsync(RequestContext request, TableOutput output) =>
        await output.ReplyAsync(await ShowStatus.RunAsync(request.Session));
}
