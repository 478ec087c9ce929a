using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Xml;
using Archive.Core;
using Archive.Web.Routing;
using NodaTime;

namespace Archive.Web.Fred;

/// <summary>A reply in FRED's shape, as XML or JSON: an envelope of fields around a list of rows.</summary>
/// <param name="List">The XML root, and the JSON member that holds the rows.</param>
/// <param name="Item">The XML element of a row.</param>
/// <param name="Rows">Each is an array of fields, or one day.</param>
internal sealed record FredDocument(
    string List,
    string Item,
    (string Name, object Value)[] Envelope,
    IEnumerable<object> Rows
)
{
    private const string Xml = "text/xml; charset=utf-8";

    public static bool WantsJson(HttpRequest request) =>
        "json".Equals(request.Query["file_type"], StringComparison.OrdinalIgnoreCase);

    /// <summary>Clients expect 400 for an unknown series and for a bad key.</summary>
    public static Reply Error(HttpRequest request, ApiError problem)
    {
        var status =
            problem.Status is 401 or 404 or 422 && problem.Refusal.Code != "route.unknown"
                ? StatusCodes.Status400BadRequest
                : problem.Status;
        var message = problem.Refusal.ToString();
        var reply = WantsJson(request)
            ? new Reply(
                Reply.Json,
                JsonSerializer.SerializeToUtf8Bytes(
                    new { error_code = status, error_message = message },
                    ApiError.Legible
                )
            )
            : new FredDocument("error", "", [("code", status), ("message", message)], []).ToXml();
        return reply with { Status = status };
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
    private static string XmlText(object value) =>
        Text(value) is var text && !text.AsSpan().ContainsAnyExceptInRange(' ', '\uD7FF')
            ? text
            : string.Concat(
                text.EnumerateRunes()
                    .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune : Rune.ReplacementChar)
            );

    private Reply ToXml()
    {
        var body = new MemoryStream();
        using (var xml = XmlWriter.Create(body, new() { Encoding = new UTF8Encoding(false), Indent = true }))
        {
            xml.WriteStartElement(List);
            WriteFields(Envelope);
            foreach (var row in Rows)
            {
                xml.WriteStartElement(Item);
                if (row is (string, object)[] fields)
                    WriteFields(fields);
                else
                    xml.WriteString(XmlText(row));
                xml.WriteEndElement();
            }
            xml.WriteEndElement();

            void WriteFields((string, object)[] fields)
            {
                foreach (var (name, value) in fields)
                    xml.WriteAttributeString(XmlConvert.EncodeLocalName(name), XmlText(value));
            }
        }
        return Reply.Of(Xml, body);
    }

    private Reply ToJson()
    {
        var body = new MemoryStream();
        using (var json = new Utf8JsonWriter(body))
        {
            json.WriteStartObject();
            WriteFields(Envelope);
            json.WriteStartArray(List);
            foreach (var row in Rows)
            {
                if (row is not (string, object)[] fields)
                {
                    json.WriteStringValue(Text(row));
                    continue;
                }
                json.WriteStartObject();
                WriteFields(fields);
                json.WriteEndObject();
            }
            json.WriteEndArray();
            json.WriteEndObject();

            void WriteFields((string, object)[] fields)
            {
                foreach (var (name, value) in fields)
                {
                    if (value is int count)
                        json.WriteNumber(name, count);
                    else
                        json.WriteString(name, Text(value));
                }
            }
        }
        return Reply.Of(Reply.Json, body);
    }
}
