using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace Archive.EndToEnd.Tests.Web;

/// <summary>What a server answered.</summary>
internal sealed record SiteAnswer(HttpResponseMessage Response, byte[] Bytes)
{
    public int Status => (int)Response.StatusCode;

    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes);

    public JsonArray Rows => EnsureOk().Json["rows"].AsArray();

    public (int Status, string Code) Refusal => (Status, (string)Json["code"]);

    public SiteAnswer EnsureOk()
    {
        if (Response.StatusCode != HttpStatusCode.OK)
            throw new InvalidOperationException($"{Response.RequestMessage.RequestUri} gave {Status}: {Text}");

        return this;
    }

    public string Header(string name)
    {
        var headers = Response.Headers.NonValidated.Concat(Response.Content.Headers.NonValidated);
        return string.Join(", ", headers.Where(header => header.Key == name).Select(header => header.Value));
    }
}
