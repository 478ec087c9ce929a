using Archive.Core;

namespace Archive.Web.Routing;

/// <summary>Builds addresses within the server.</summary>
internal static class Links
{
    public const string Api = "/api/v1/";

    /// <summary>Values are escaped, except for the slashes and colons that keep a cited address readable. Empty ones are left out.</summary>
    public static string To(string path, params IEnumerable<(string Name, object? Value)> query)
    {
        var pairs = string.Join(
            '&',
            query
                .Select(pair => (pair.Name, Text: Table.Text(pair.Value)))
                .Where(pair => pair.Text != "")
                .Select(pair =>
                    $"{Uri.EscapeDataString(pair.Name)}={Uri.EscapeDataString(pair.Text).Replace("%2F", "/").Replace("%3A", ":")}"
                )
        );
        return pairs == "" ? path : $"{path}?{pairs}";
    }

    /// <summary>True for a parameter that mail programs and other sites add to the links that they pass on.</summary>
    public static bool IsTracker(string name) =>
        name.StartsWith("utm_", StringComparison.Ordinal) || name is "fbclid" or "gclid";

    /// <summary>A request's own path and query, with some parameters set, or removed by null.</summary>
    public static string Address(this HttpRequest request, params (string Name, object? Value)[] changes) =>
        To(
            "/" + request.Path.ToUriComponent().TrimStart('/'),
            [
                .. request
                    .Query.Where(pair =>
                        !IsTracker(pair.Key)
                        && !changes.Any(change => change.Name.Equals(pair.Key, StringComparison.OrdinalIgnoreCase))
                    )
                    .SelectMany(pair => pair.Value.Select(value => (pair.Key, (object?)value))),
                .. changes,
            ]
        );
}
