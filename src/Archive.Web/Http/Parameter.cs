namespace Archive.Web.Http;

internal enum ParameterType
{
    Text,

    /// <summary>The text of a file, which may hold line ends.</summary>
    Lines,

    /// <summary>Text that may be given several times.</summary>
    List,
    Whole,
    Flag,
}

/// <summary>
/// A query parameter, as an endpoint's metadata: the check of each request, the API's page and the OpenAPI document all
/// read it. Names always travel in the query, since a series' name may hold any character.
/// </summary>
internal sealed record Parameter(string Name, string Help, ParameterType Type = ParameterType.Text)
{
    public static Parameter At { get; } =
        new("at", "Answer as the ledger stood at this position, whatever was recorded later.", ParameterType.Whole);

    public bool IsRequired { get; init; }
}

/// <summary>
/// Names and describes a <see cref="QueryValue{TSelf}"/> in a record that a handler takes as parameters.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class QueryAttribute(string name, string help) : Attribute
{
    public string Name => name;

    public string Help => help;

    public bool IsRequired { get; set; }
}
