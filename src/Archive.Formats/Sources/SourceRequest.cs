namespace Archive.Formats.Sources;

/// <summary>A GET, with the checks that its reply must pass.</summary>
internal sealed class SourceRequest(
    string url,
    Func<SourceResponse, bool> isWhole,
    Func<SourceResponse, bool>? isAnswer
) : HttpRequestMessage(HttpMethod.Get, url)
{
    /// <summary>As the source wrote it, without the key.</summary>
    public string Url { get; } = url;

    public bool Accepts(SourceResponse reply) => reply.IsSuccess ? isWhole(reply) : isAnswer?.Invoke(reply) == true;
}
