using System.Net;
using System.Text;
using System.Threading.RateLimiting;
using Archive.Core;
using Archive.UseCases.Access;
using Archive.UseCases.Sessions;

namespace Archive.Web.Safety;

/// <summary>Decides whether a request is answered at all: by its host, its origin, its sender's pace and its token.</summary>
internal sealed class Guard(Session session, ServeOptions options) : IDisposable
{
    private const int BurstSeconds = 4;

    private readonly bool _isLocal = options.IsLocal;
    private readonly HashSet<string> _names = new(
        [.. options.Hosts, .. options.Addresses.Select(address => address.Host).Except(["*", "+"])],
        StringComparer.OrdinalIgnoreCase
    );
    private readonly PartitionedRateLimiter<IPAddress>? _pace =
        options.Rate is null && options.IsLocal ? null : Pace(options.Rate ?? ServeOptions.DefaultRate);

    public bool IsOpenToRead { get; } = options.IsOpenToRead;

    /// <summary>Stops pages of other sites from using a visitor's browser to reach the archive, directly or by pointing their own name at it.</summary>
    public void CheckSource(HttpRequest request)
    {
        var host = request.Host.Host;
        if (!_names.Contains(host) && !ServeOptions.IsLoopback(host) && (_isLocal || !IPAddress.TryParse(host, out _)))
            throw new RefusalException(
                "request.host",
                $"This server does not answer to the name '{host}'.",
                "Use its address, or start it with --host NAME."
            );

        var headers = request.Headers;
        var isForeign =
            headers.Origin.Count > 0
                ? !IsOwn(headers.Origin.ToString(), request.Host)
                : headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"] && headers["Sec-Fetch-Dest"] != "document";
        if (isForeign)
            throw new RefusalException(
                "request.origin",
                "Pages of other sites may not call this server.",
                "Call it from a script, or from its own pages."
            );
    }

    public void CheckPace(HttpContext context)
    {
        using var lease = _pace?.AttemptAcquire(context.Connection.RemoteIpAddress ?? IPAddress.None);
        if (lease is { IsAcquired: false })
            throw new RefusalException(
                "limit.rate",
                $"This server takes {options.Rate ?? ServeOptions.DefaultRate} requests a second from one address.",
                "Wait a second, and ask for more in each request."
            );
    }

    /// <summary>The name of the token that allows it; empty for a read that needs none.</summary>
    public async ValueTask<string> AdmitAsync(HttpRequest request, string scope)
    {
        if (scope == Tokens.Read && IsOpenToRead)
            return "";
        var mend =
            $"Make one with 'archive token create NAME --scope {scope}', and send it as 'Authorization: Bearer TOKEN'.";
        var secret = SecretOf(request, scope)
            ?? throw new RefusalException("token.missing", "This needs a token.", mend);
        var token = await Tokens.FindAsync(session, secret)
            ?? throw new RefusalException("token.invalid", "The token is unknown or revoked.", mend);
        return token.Scopes.Contains(scope)
            ? token.Name
            : throw new RefusalException("token.scope", $"The token '{token.Name}' lacks the scope '{scope}'.", mend);
    }

    public void Dispose() => _pace?.Dispose();

    /// <summary>A browser repeats a password unasked and a key in a URL is easily passed on, so neither is accepted for writing.</summary>
    private static string? SecretOf(HttpRequest request, string scope) =>
        request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) switch
        {
            [var scheme, var secret] when scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) => secret,
            _ when scope != Tokens.Read => null,
            [var scheme, var pair] when scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase) => Password(pair),
            _ => request.Path.StartsWithSegments("/fred") ? request.Query["api_key"].FirstOrDefault() : null,
        };

    private static string? Password(string pair)
    {
        var bytes = new byte[pair.Length];
        return Convert.TryFromBase64String(pair, bytes, out var length)
            ? Encoding.UTF8.GetString(bytes, 0, length).Split(':')[^1]
            : null;
    }

    private static bool IsOwn(string origin, HostString host) =>
        origin.Split("://") is ["http" or "https", var authority]
        && authority.Equals(host.Value, StringComparison.OrdinalIgnoreCase);

    private static PartitionedRateLimiter<IPAddress> Pace(int rate) =>
        PartitionedRateLimiter.Create<IPAddress, IPAddress>(sender =>
            RateLimitPartition.GetTokenBucketLimiter(sender, _ => new()
                {
                    TokensPerPeriod = rate,
                    TokenLimit = (int)Math.Min(int.MaxValue, (long)rate * BurstSeconds),
                    ReplenishmentPeriod = TimeSpan.FromSeconds(1),
                })
        );
}
