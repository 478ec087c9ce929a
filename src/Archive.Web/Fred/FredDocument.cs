using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Xml;
using Archive.Core;
using Archive.Web.Http;
using NodaTime;

namespace Archive.Web.Fred;

/// <summary>An XML attribute, or a JSON member.</summary>
internal readonly record struct FredField(string Name, object Value);

/// <summary>A reply in FRED's shape, as XML or JSON: an envelope of fields around a list of rows.</summary>
/// <param name="ListName">The XML root, and the JSON member that holds the rows.</param>
/// <param name="RowName">The XML element of a row.</param>
internal sealed record FredDocument(string ListName, string RowName, FredField[] Envelope)
{
    public IEnumerable<FredField[]> Rows { get; init; } = [];

    /// <summary>The rows of a list of bare days.</summary>
    public IEnumerable<LocalDate> Days { get; init; } = [];

    public static bool WantsJson(HttpRequest request) =>
        "json".Equals(request.Query["file_type"], StringComparison.OrdinalIgnoreCase);

    public static Reply Error(HttpRequest request, ApiError error)
    {
        // Clients expect 400 for an unknown series and for a bad key.
        var isBadRequest = error.Status is 401 or 404 or 422 && error.Refusal.Code != "route.unknown";
        var status = isBadRequest ? StatusCodes.Status400BadRequest : error.Status;
        var message = error.Refusal.ToString();
        if (!WantsJson(request))
            return new FredDocument("error", "", [new("code", status), new("message", message)]).ToXml() with
            {
                Status = status,
            };

        var body = new { error_code = status, error_message = message };
        return new(Reply.Json, JsonSerializer.SerializeToUtf8Bytes(body, ApiError.JsonOptions)) { Status = status };
    }

    public Reply ToReply(HttpRequest request) => WantsJson(request) ? ToJson() : ToXml();

    private static string Text(object value) =>
        value switch
        {
            LocalDate day => day.ToDateOnly().ToString("O", CultureInfo.InvariantCulture),
            double.NaN => ".",
            _ => Table.Text(value),
        };

    /// <summary>XML cannot hold most control characters, even escaped.</summary>
    private static string XmlText(object value)
    {
        var text = Text(value);
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '\uD7FF'))
            return text;

        return string.Concat(text.EnumerateRunes().Select(rune => IsXmlChar(rune) ? rune : Rune.ReplacementChar));
    }

    private static bool IsXmlChar(Rune rune) => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value);

    private static void WriteFields(XmlWriter xml, FredField[] fields)
    {
        foreach (var (name, value) in fields)
            xml.WriteAttributeString(XmlConvert.EncodeLocalName(name), XmlText(value));
    }

    private static void WriteFields(Utf8JsonWriter json, FredField[] fields)
    {
        foreach (var (name, value) in fields)
        {
            if (value is int count)
                json.WriteNumber(name, count);
            else
                json.WriteString(name, Text(value));
        }
    }

    private Reply ToXml()
    {
        var body = new MemoryStream();
        using (var xml = XmlWriter.Create(body, new() { Encoding = new UTF8Encoding(false), Indent = true }))
        {
            xml.WriteStartElement(ListName);
            WriteFields(xml, Envelope);
            foreach (var day in Days)
                xml.WriteElementString(RowName, Text(day));

            foreach (var row in Rows)
            {
                xml.WriteStartElement(RowName);
                WriteFields(xml, row);
                xml.WriteEndElement();
            }

            xml.WriteEndElement();
        }

        return Reply.Of("text/xml; charset=utf-8", body);
    }

    private Reply ToJson()
    {
        var body = new MemoryStream();
        using (var json = new Utf8JsonWriter(body))
        {
            json.WriteStartObject();
            WriteFields(json, Envelope);
            json.WriteStartArray(ListName);
            foreach (var day in Days)
                json.WriteStringValue(Text(day));

            foreach (var row in Rows)
            {
                json.WriteStartObject();
                WriteFields(json, row);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        return Reply.Of(Reply.Json, body);
    }
}
