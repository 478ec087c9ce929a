using Archive.Core;
using Archive.Web.Http;

namespace Archive.Web.Components;

/// <summary>The route of the API that gives a table in full.</summary>
public sealed record DownloadSource(string Route, params (string Name, object? Value)[] Query)
{
    /// <summary>True for a route that describes the present, and so cannot be pinned.</summary>
    internal bool IsLive { get; init; }

    internal DownloadSource With(params (string Name, object? Value)[] more) =>
        this with
        {
            Query = [.. Query, .. more],
        };

    /// <summary>For one of the route's several tables.</summary>
    internal DownloadSource For(Table table) => With(("table", table.Name));

    internal string Address(long? position, string? format = null) =>
        Links.To(Links.Api + Route, [.. Query, (Parameter.At.Name, IsLive ? null : position), ("format", format)]);
}
