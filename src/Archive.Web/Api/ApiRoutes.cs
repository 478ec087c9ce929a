using System.Text.Json;
using System.Text.Json.Nodes;
using Archive.Web.Routing;

namespace Archive.Web.Api;

/// <summary>Every route under /api/v1, and the OpenAPI document that is drawn from them.</summary>
internal static class ApiRoutes
{
    public static IReadOnlyList<Route> Described { get; } =
    [
        .. DataRoutes.All,
        .. ForecastRoutes.All,
        .. AnalysisRoutes.All,
        .. LedgerRoutes.All,
        .. AuditRoutes.All,
        .. WriteRoutes.All,
    ];

    public static IReadOnlyList<Route> All { get; } =
    [
        .. Described,
        new(Links.Api + "openapi.json", "This API as OpenAPI 3.1.", [], _ =>
            Task.FromResult(new Reply(Reply.Json, JsonSerializer.SerializeToUtf8Bytes(Document())))
        ),
    ];

    /// <summary>What all routes share is in the asset; the paths are added here.</summary>
    private static JsonNode Document()
    {
        var document = JsonNode.Parse(Asset.Named("openapi.json").Text)!;
        document["info"]!["version"] = typeof(ApiRoutes).Assembly.GetName().Version!.ToString(3);
        foreach (var route in Described)
            document["paths"]![route.Path] = new JsonObject { [route.Method.ToLowerInvariant()] = Operation(route) };
        return document;
    }

    private static JsonObject Operation(Route route)
    {
        var responses = new JsonObject
        {
            ["200"] = Reference(route.Parameters.Contains(TableRoute.Format) ? "responses/Table" : "responses/Proof"),
            ["default"] = Reference("responses/Problem"),
        };
        var operation = new JsonObject
        {
            ["operationId"] = route.Path[Links.Api.Length..].Replace('/', '-'),
            ["summary"] = route.Summary,
            ["parameters"] = new JsonArray([.. route.Parameters.Select(Describe)]),
            ["responses"] = responses,
        };
        if (route.IsStable)
            responses["304"] = Reference("responses/NotModified");
        if (route.Writes)
            (operation["requestBody"], operation["security"]) = (
                Reference("requestBodies/File"),
                new JsonArray(new JsonObject { ["token"] = new JsonArray(route.Scope) })
            );
        return operation;
    }

    private static JsonObject Describe(Parameter parameter) =>
        new()
        {
            ["name"] = parameter.Name,
            ["in"] = "query",
            ["description"] = parameter.Help,
            ["required"] = parameter.IsRequired,
            ["schema"] =
                parameter.Type == Parameter.List
                    ? new JsonObject
                    {
                        ["type"] = parameter.Type,
                        ["items"] = new JsonObject { ["type"] = "string" },
                    }
                    : new JsonObject { ["type"] = parameter.Type },
        };

    private static JsonObject Reference(string component) => new() { ["$ref"] = $"#/components/{component}" };
}
