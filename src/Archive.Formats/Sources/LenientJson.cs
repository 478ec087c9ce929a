using System.Text.Json;

namespace Archive.Formats.Sources;

/// <summary>Reads JSON of any shape without throwing: what is not there is undefined or null.</summary>
internal static class LenientJson
{
    public static JsonElement Member(this JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var member) ? member : default;

    public static string? Text(this JsonElement json, string name)
    {
        var member = json.Member(name);
        return member.ValueKind is JsonValueKind.String or JsonValueKind.Number ? member.ToString() : null;
    }

    public static bool IsList(this JsonElement json) => json.ValueKind == JsonValueKind.Array;

    public static JsonElement[] Items(this JsonElement json) => json.IsList() ? [.. json.EnumerateArray()] : [];
}
