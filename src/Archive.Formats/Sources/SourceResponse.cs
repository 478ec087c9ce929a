using System.Net;
using System.Text;
using System.Text.Json;

namespace Archive.Formats.Sources;

/// <summary>What a service answered.</summary>
/// <param name="Url">Without the key.</param>
internal sealed class SourceResponse(string url, HttpStatusCode status, byte[] bytes)
{
    private const int LongestExcerpt = 200;

    private readonly Lazy<JsonElement> _json = new(() => Parse(bytes));

    public string Url => url;

    public HttpStatusCode Status => status;

    public byte[] Bytes => bytes;

    public bool IsSuccess => (int)status is >= 200 and < 300;

    /// <summary>Of kind <see cref="JsonValueKind.Undefined"/> where the body is not JSON.</summary>
    public JsonElement Json => _json.Value;

    /// <summary>True for an HTML or XML page, which these services send when they are down or have no such file.</summary>
    public bool IsMarkup => WithoutMark(bytes).Span.TrimStart(" \t\r\n"u8).StartsWith("<"u8);

    /// <summary>The start of what it says, on one line.</summary>
    public string Excerpt
    {
        get
        {
            var text = Json.Text("error_message")
                ?? Json.Text("error")
                ?? Json.Member("erro").Text("detail")
                ?? Encoding.UTF8.GetString(bytes, 0, Math.Min(bytes.Length, 4 * LongestExcerpt));
            return IsMarkup ? "an HTML or XML page"
                : bytes.Length == 0 ? "nothing"
                : $"'{string.Concat(text.Take(LongestExcerpt).Select(c => char.IsControl(c) ? ' ' : c)).Trim()}'";
        }
    }

    private static ReadOnlyMemory<byte> WithoutMark(byte[] bytes) =>
        bytes.AsMemory(bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0);

    private static JsonElement Parse(byte[] bytes)
    {
        try
        {
            // Decoding first turns bytes that are not UTF-8 into replacement marks, where reading a string would throw.
            return JsonElement.Parse(Encoding.UTF8.GetString(WithoutMark(bytes).Span));
        }
        catch (JsonException)
        {
            return default;
        }
    }
}

/// <summary>Reads JSON of any shape without throwing: what is not there is undefined or null.</summary>
internal static class LenientJson
{
    public static JsonElement Member(this JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var member) ? member : default;

    public static string? Text(this JsonElement json, string name) =>
        json.Member(name) is { ValueKind: JsonValueKind.String or JsonValueKind.Number } member
            ? member.ToString()
            : null;

    public static bool IsList(this JsonElement json) => json.ValueKind == JsonValueKind.Array;

    public static JsonElement[] Items(this JsonElement json) => json.IsList() ? [.. json.EnumerateArray()] : [];
}
