using System.Text;

namespace Archive.Formats.Sources;

/// <summary>The user's key for a service, which must reach no message and no stored byte.</summary>
internal sealed class ApiKey(string secret)
{
    /// <param name="url">One that has a query already.</param>
    public string AddTo(string url) => $"{url}&api_key={Uri.EscapeDataString(secret)}";

    public string Redact(string text) => text.Replace(secret, "[key]", StringComparison.Ordinal);

    /// <summary>Error pages may quote the request. A body that does not is left byte for byte.</summary>
    public byte[] Redact(byte[] body)
    {
        if (body.AsSpan().IndexOf(Encoding.UTF8.GetBytes(secret)) < 0)
            return body;

        return Encoding.UTF8.GetBytes(Redact(Encoding.UTF8.GetString(body)));
    }
}
