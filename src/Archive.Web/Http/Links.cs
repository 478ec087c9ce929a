using Archive.Core;

namespace Archive.Web.Http;

/// <summary>Builds addresses within the server.</summary>
internal static class Links
{
    public const string Api = "/api/v1/";

    /// <summary>Parameters with no value are left out.</summary>
    public static string To(string path, params IEnumerable<(string Name, object? Value)> query)
    {
        var pairs = new List<string>();
        foreach (var (name, value) in query)
        {
            var text = Table.Text(value);
            if (text != "")
                pairs.Add($"{Uri.EscapeDataString(name)}={EscapeValue(text)}");
        }

        return pairs.Count == 0 ? path : $"{path}?{string.Join('&', pairs)}";
    }

    /// <summary>True for a parameter that mail programs and other sites add to the links that they pass on.</summary>
    public static bool IsTracker(string name) =>
        name.StartsWith("utm_", StringComparison.Ordinal) || name is "fbclid" or "gclid";

    /// <summary>A request's own path and query, with some parameters set, or removed by null.</summary>
    public static string AddressWith(this HttpRequest request, params (string Name, object? Value)[] changes)
    {
        var changed = changes.Select(change => change.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var kept = request
            .Query.Where(pair => !IsTracker(pair.Key) && !changed.Contains(pair.Key))
            .SelectMany(pair => pair.Value.Select(value => (pair.Key, Spelt(request, pair.Key, value))));

        // Two leading slashes would name another host.
        var path = "/" + request.Path.ToUriComponent().TrimStart('/');
        return To(path, [.. kept, .. changes]);
    }

    /// <summary>A flag's name alone means true, which must be written out where empty values are dropped.</summary>
    private static object? Spelt(HttpRequest request, string name, string? value)
    {
        if (!string.IsNullOrEmpty(value))
            return value;

        var parameters = request.HttpContext.GetEndpoint()?.Parameters() ?? [];
        var flags = parameters.Where(parameter => parameter.Type == ParameterType.Flag).Select(flag => flag.Name);
        return flags.Contains(name, StringComparer.OrdinalIgnoreCase) ? true : null;
    }

    /// <summary>Slashes and colons stay, so that a cited address is readable.</summary>
    private static string EscapeValue(string text) =>
        Uri.EscapeDataString(text).Replace("%2F", "/").Replace("%3A", ":");
}
