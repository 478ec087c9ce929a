using System.Net;
using System.Text;
using System.Text.Json;
using Archive.Core;
using NodaTime;

namespace Archive.Formats.Sources;

/// <summary>
/// A service that <c>pull</c> can read. It gathers windows and pages into the one document that
/// the service would have sent, which is then read like a file.
/// </summary>
internal abstract class WebSource
{
    /// <summary>The word after <c>pull</c>, and the default dataset.</summary>
    public abstract string Name { get; }

    public abstract string BaseUrl { get; }

    /// <summary>The path that every request starts with, which a base URL may or may not end in.</summary>
    public virtual string Root => "";

    /// <summary>How its codes are written, as a sentence.</summary>
    public abstract string CodeHelp { get; }

    /// <summary>What is pulled when no code is given.</summary>
    public virtual string? DefaultCode => null;

    public virtual bool TakesFrom => false;

    public virtual bool NeedsKey => false;

    /// <summary>What the user must accept before anything is fetched.</summary>
    public virtual string? Notice => null;

    public abstract bool IsCode(string code);

    public abstract Task<IReadOnlyList<Download>> FetchAsync(
        string code,
        PullRequest request,
        Fetcher fetcher,
        LocalDate today
    );

    protected RefusalException NoValues(string code, string url) =>
        new("pull.no_values", $"The service has no values for '{code}'.", $"Check the code. {CodeHelp}", url);

    protected static bool IsNotFound(SourceResponse reply) => reply.Status == HttpStatusCode.NotFound;

    /// <summary>The address of a document that came in parts, without the parameters that choose a part.</summary>
    protected static string UpToFirstParameter(string url) => url[..url.IndexOf('&', StringComparison.Ordinal)];

    /// <summary>Rows as a JSON array, or as the array of that name in an object.</summary>
    protected static byte[] JoinRows(IEnumerable<JsonElement> rows, string? member = null)
    {
        var list = $"[{string.Join(",\n", rows.Select(row => row.GetRawText()))}]";
        return Encoding.UTF8.GetBytes(member is null ? list : $"{{\"{member}\":{list}}}");
    }
}
