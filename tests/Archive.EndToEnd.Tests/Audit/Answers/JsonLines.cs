using System.Text.Json;
using System.Text.Json.Nodes;

namespace Archive.EndToEnd.Tests.Audit.Answers;

/// <summary>JSON as a line for each value, with its path. Escapes and the order of members do not count.</summary>
internal static class JsonLines
{
    public static ComparableLines Of(string released, string today, bool allowsAdditions)
    {
        var old = JsonNode.Parse(released);
        var now = JsonNode.Parse(today);
        RemoveAdditions(old, now, allowsAdditions);
        return new([.. Flatten(old)], [.. Flatten(now)]);
    }

    public static IEnumerable<string> Flatten(JsonNode node, string path = "$") =>
        node switch
        {
            JsonObject { Count: > 0 } members => members
                .OrderBy(member => member.Key, StringComparer.Ordinal)
                .SelectMany(member => Flatten(member.Value, $"{path}.{member.Key}")),
            JsonArray { Count: > 0 } items => items.SelectMany((item, index) => Flatten(item, $"{path}[{index}]")),
            JsonValue text when text.GetValueKind() == JsonValueKind.String => [$"{path} = \"{(string)text}\""],
            _ => [$"{path} = {node?.ToJsonString() ?? "null"}"],
        };

    /// <summary>Each operation, and each of its parameters with whether it is required.</summary>
    public static IEnumerable<string> OfOpenApi(string text)
    {
        foreach (var (path, operations) in JsonNode.Parse(text)["paths"]?.AsObject() ?? [])
        {
            foreach (var (method, operation) in operations.AsObject())
            {
                var parameters = operation["parameters"]?.AsArray() ?? [];
                var required = parameters.Where(parameter => (bool?)parameter["required"] == true).Select(NameOf);
                yield return $"{method} {path} requires [{string.Join(", ", required.Order(StringComparer.Ordinal))}]";

                foreach (var parameter in parameters)
                    yield return $"{method} {path} takes {NameOf(parameter)}";
            }
        }

        static string NameOf(JsonNode parameter) => (string)parameter["name"];
    }

    private static void RemoveAdditions(JsonNode released, JsonNode today, bool allowsColumns)
    {
        if (released is JsonObject oldMembers && today is JsonObject newMembers)
            RemoveAddedMembers(oldMembers, newMembers, allowsColumns);

        if (released is JsonArray oldItems && today is JsonArray newItems)
            RemoveAddedItems(oldItems, newItems, allowsColumns);
    }

    private static void RemoveAddedMembers(JsonObject released, JsonObject today, bool allowsColumns)
    {
        var isRow = today.Parent is JsonArray;
        foreach (var (name, value) in today.ToList())
        {
            if (released.ContainsKey(name))
                RemoveAdditions(released[name], value, allowsColumns);
            else if (allowsColumns || !isRow)
                today.Remove(name);
        }
    }

    private static void RemoveAddedItems(JsonArray released, JsonArray today, bool allowsColumns)
    {
        if (today.GetPath() == "$.tables")
            today.RemoveAll(table => !released.Any(old => JsonNode.DeepEquals(old, table)));

        if (today.GetPath() == "$.columns" && allowsColumns && today.Count > released.Count)
            today.RemoveRange(released.Count, today.Count - released.Count);

        foreach (var (old, now) in released.Zip(today))
            RemoveAdditions(old, now, allowsColumns);
    }
}
