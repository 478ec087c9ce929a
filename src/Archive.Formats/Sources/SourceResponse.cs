using System.Net;
using System.Text;
using System.Text.Json;

namespace Archive.Formats.Sources;

/// <summary>What a service answered.</summary>
/// <param name="Url">Without the key.</param>
internal sealed class SourceResponse(string url, HttpStatusCode status, byte[] bytes)
{
    private const int MaxExcerptLength = 200;

    private readonly Lazy<JsonElement> _json = new(() => Parse(bytes));

    public string Url => url;

    public HttpStatusCode Status => status;

    public byte[] Bytes => bytes;

    public bool IsSuccess => (int)status is >= 200 and < 300;

    /// <summary>Of kind <see cref="JsonValueKind.Undefined"/> where the body is not JSON.</summary>
    public JsonElement Json => _json.Value;

    /// <summary>
    /// True for an HTML or XML page, which these services send when they are down or have no such file.
    /// </summary>
    public bool IsMarkup => WithoutByteOrderMark(bytes).Span.TrimStart(" \t\r\n"u8).StartsWith("<"u8);

    /// <summary>The start of what it says, on one line.</summary>
    public string Excerpt
    {
        get
        {
            if (IsMarkup)
                return "an HTML or XML page";

            if (bytes.Length == 0)
                return "nothing";

            var text = ErrorMessage ?? Encoding.UTF8.GetString(bytes, 0, Math.Min(bytes.Length, 4 * MaxExcerptLength));
            var line = string.Concat(text.Take(MaxExcerptLength).Select(c => char.IsControl(c) ? ' ' : c));
            return $"'{line.Trim()}'";
        }
    }

    /// <summary>From any of the members in which the services put it.</summary>
    private string? ErrorMessage =>
        Json.Text("error_message") ?? Json.Text("error") ?? Json.Member("erro").Text("detail");

    private static ReadOnlyMemory<byte> WithoutByteOrderMark(byte[] bytes)
    {
        var mark = Encoding.UTF8.Preamble;
        return bytes.AsSpan().StartsWith(mark) ? bytes.AsMemory(mark.Length) : bytes;
    }

    private static JsonElement Parse(byte[] bytes)
    {
        try
        {
            // Decoding first turns bytes that are not UTF-8 into replacement marks,
            // where reading a string would throw.
            return JsonElement.Parse(Encoding.UTF8.GetString(WithoutByteOrderMark(bytes).Span));
        }
        catch (JsonException)
        {
            return default;
        }
    }
}
