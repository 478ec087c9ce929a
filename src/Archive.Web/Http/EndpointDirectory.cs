using Archive.Core;

namespace Archive.Web.Http;

/// <summary>
/// The mapped endpoints by their exact paths, for the requests that routing does not settle as it should.
/// </summary>
internal sealed class EndpointDirectory(EndpointDataSource source)
{
    /// <summary>In the order in which they were mapped.</summary>
    public IReadOnlyList<RouteEndpoint> All => field ??= [.. source.Endpoints.OfType<RouteEndpoint>()];

    private Dictionary<string, RouteEndpoint> ByPath => field ??= All.ToDictionary(endpoint => endpoint.Path());

    /// <summary>The request's path without slashes at its end.</summary>
    public static string PathOf(HttpRequest request) =>
        request.Path.Value is { Length: > 1 } path ? path.TrimEnd('/') : "/";

    /// <summary>
    /// The endpoint at that path, whatever its method; null where there is none. Routing ignores letter case, which
    /// counts here, and finds no endpoint for HEAD or for a wrong method.
    /// </summary>
    public RouteEndpoint? Find(HttpContext context, string path)
    {
        if (context.GetEndpoint() is RouteEndpoint routed && routed.Path() == path)
            return routed;

        return ByPath.GetValueOrDefault(path);
    }

    public RefusalException UnknownPath(string path) =>
        new(
            "route.unknown",
            $"There is nothing at {path}.",
            Spelling.Suggest(path, ByPath.Keys, $"{Links.Api}openapi.json lists the API's routes.")
        );
}
