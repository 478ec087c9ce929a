using Archive.Web.Http;
using Microsoft.AspNetCore.Http.Metadata;

namespace Archive.Web.Api;

/// <summary>Every route under /api/v1. Each is named after a command, and each parameter after its option.</summary>
internal static class ApiEndpoints
{
    public static void MapApi(this IEndpointRouteBuilder site)
    {
        var api = site.MapGroup(Links.Api);
        DataEndpoints.Map(api);
        ForecastEndpoints.Map(api);
        AnalysisEndpoints.Map(api);
        LedgerEndpoints.Map(api);
        AuditEndpoints.Map(api);
        UploadEndpoints.Map(api);
        api.MapGet("openapi.json", OpenApiDescription.ReplyAsync).ExcludeFromDescription();
    }

    /// <summary>The routes that the OpenAPI document and the API's page describe.</summary>
    public static IReadOnlyList<RouteEndpoint> Described(this EndpointDirectory endpoints) =>
        [.. endpoints.All.Where(endpoint => endpoint.Has<IEndpointSummaryMetadata>())];

    /// <summary>Such as <c>get</c> or <c>analyze-dfm</c>.</summary>
    public static string OperationName(this RouteEndpoint endpoint) =>
        endpoint.Path()[Links.Api.Length..].Replace('/', '-');

    public static string Summary(this Endpoint endpoint) =>
        endpoint.Metadata.GetRequiredMetadata<IEndpointSummaryMetadata>().Summary;

    /// <summary>A route that answers with tables, made afresh each time.</summary>
    public static RouteHandlerBuilder LiveTables(this RouteHandlerBuilder endpoint, string summary) =>
        endpoint.WithSummary(summary).WithParameters(TableOutput.Parameters);

    /// <summary>A route that answers with tables, which at one position never change.</summary>
    public static RouteHandlerBuilder StableTables(this RouteHandlerBuilder endpoint, string summary) =>
        endpoint.Stable().LiveTables(summary);
}
