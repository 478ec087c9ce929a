namespace Archive.Web.Http;

/// <summary>A whole answer, made before any of it is sent, so that a failure can never cut one short.</summary>
internal sealed record Reply(string ContentType, ReadOnlyMemory<byte> Body) : IResult
{
    public const string Json = "application/json";

    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        + "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public int Status { get; init; } = StatusCodes.Status200OK;

    public IReadOnlyList<(string Name, string Value)> Headers { get; init; } = [];

    /// <summary>The format or language, which tells apart the answers that one address has.</summary>
    public string Variant { get; init; } = "";

    /// <summary>True for an answer of a stable route that must not be cached after all.</summary>
    public bool IsTransient { get; init; }

    /// <summary>The header that makes a browser save it. The name is the program's own.</summary>
    public static (string, string) Attachment(string name) =>
        ("Content-Disposition", $"attachment; filename=\"{name}\"");

    public static Reply Of(string contentType, MemoryStream body) =>
        new(contentType, body.GetBuffer().AsMemory(0, (int)body.Length));

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        response.StatusCode = Status;
        WriteHeaders(response.Headers);
        if (Status == StatusCodes.Status304NotModified)
            return;

        response.ContentType = ContentType;
        response.ContentLength = Body.Length;
        if (!HttpMethods.IsHead(httpContext.Request.Method))
            await response.BodyWriter.WriteAsync(Body);
    }

    private void WriteHeaders(IHeaderDictionary headers)
    {
        headers.XContentTypeOptions = "nosniff";
        headers.ContentSecurityPolicy = ContentPolicy;
        foreach (var (name, value) in Headers)
            headers.Append(name, value);

        if (headers.CacheControl.Count == 0)
            headers.CacheControl = "no-store";
    }
}
