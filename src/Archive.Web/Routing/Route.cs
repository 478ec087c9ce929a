using Archive.UseCases.Access;

namespace Archive.Web.Routing;

/// <summary>A query parameter. Names always travel in the query, since a series' name may hold any character.</summary>
internal sealed record Parameter(string Name, string Help, string Type = "string")
{
    public const string Whole = "integer";
    public const string Flag = "boolean";

    /// <summary>The type of one that may be repeated.</summary>
    public const string List = "array";

    public static Parameter At { get; } =
        new("at", "Answer as the ledger stood at this position, whatever was recorded later.", Whole);

    public bool IsRequired { get; init; }

    /// <summary>True for the text of a file, which may hold line ends.</summary>
    public bool HasLines { get; init; }

    public Parameter Required => this with { IsRequired = true };
}

/// <summary>One path that the server answers. Dispatch, the refusal of unknown parameters and the OpenAPI document all read this.</summary>
internal sealed record Route(
    string Path,
    string Summary,
    IReadOnlyList<Parameter> Parameters,
    Func<RequestContext, Task<Reply>> Answer
)
{
    /// <summary>The scope that a token needs for it; null where none is ever asked for.</summary>
    public string? Scope { get; init; } = Tokens.Read;

    /// <summary>True where the answer follows from the request and the ledger's position alone, and so may be kept.</summary>
    public bool IsStable { get; init; }

    public bool Writes => Scope is not (null or Tokens.Read);

    public string Method => Writes ? HttpMethods.Post : HttpMethods.Get;
}

/// <summary>A whole answer, made before any of it is sent, so that a failure can never cut one short.</summary>
internal sealed record Reply(string ContentType, ReadOnlyMemory<byte> Body)
{
    public const string Json = "application/json";

    public int Status { get; init; } = StatusCodes.Status200OK;

    public IReadOnlyList<(string Name, string Value)> Headers { get; init; } = [];

    /// <summary>Tells apart the answers that one address has for different Accept headers: a format or a language.</summary>
    public string Variant { get; init; } = "";

    /// <summary>True for an answer of a stable route that must not be kept after all.</summary>
    public bool IsPassing { get; init; }

    /// <summary>The header that makes a browser save it. The name is the program's own.</summary>
    public static (string, string) Attachment(string name) =>
        ("Content-Disposition", $"attachment; filename=\"{name}\"");

    public static Reply Of(string contentType, MemoryStream body) =>
        new(contentType, body.GetBuffer().AsMemory(0, (int)body.Length));
}
