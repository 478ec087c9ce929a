using System.Net;
using System.Text;
using System.Threading.RateLimiting;
using Archive.Core;
using Archive.UseCases.Access;
using Archive.UseCases.Sessions;

namespace Archive.Web.Safety;

/// <summary>Decides whether a request is answered at all: by its host, origin, rate and token.</summary>
internal sealed class Guard(Session session, ServeOptions options) : IDisposable
{
    private const int BurstSeconds = 4;

    private readonly bool _isLocal = options.IsLocal;
    private readonly HashSet<string> _hostNames = new(
        [.. options.Hosts, .. options.Addresses.Select(address => address.Host).Except(["*", "+"])],
        StringComparer.OrdinalIgnoreCase
    );
    private readonly PartitionedRateLimiter<IPAddress>? _rateLimiter =
        options.Rate is null && options.IsLocal ? null : CreateRateLimiter(options.Rate ?? ServeOptions.DefaultRate);

    public bool IsOpenToRead { get; } = options.IsOpenToRead;

    /// <summary>
    /// Stops pages of other sites from using a visitor's browser to reach the archive, directly or by pointing their
    /// own name at it.
    /// </summary>
    public void CheckSource(HttpRequest request)
    {
        var host = request.Host.Host;
        if (!IsKnownHost(host))
            throw new RefusalException(
                "request.host",
                $"This server does not answer to the name '{host}'.",
                "Use its address, or start it with --host NAME."
            );

        if (IsFromOtherSite(request))
            throw new RefusalException(
                "request.origin",
                "Pages of other sites may not call this server.",
                "Call it from a script, or from its own pages."
            );
    }

    public void CheckRate(HttpContext context)
    {
        using var lease = _rateLimiter?.AttemptAcquire(context.Connection.RemoteIpAddress ?? IPAddress.None);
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
        if (scope == ManageTokens.Read && IsOpenToRead)
            return "";

        var mend =
            $"Make one with 'archive token create NAME --scope {scope}', and send it as 'Authorization: Bearer TOKEN'.";
        var secret = SecretOf(request, scope);
        if (secret is null)
            throw new RefusalException("token.missing", "This needs a token.", mend);

        var token = await ManageTokens.FindAsync(session, secret);
        if (token is null)
            throw new RefusalException("token.invalid", "The token is unknown or revoked.", mend);
        if (!token.Scopes.Contains(scope))
            throw new RefusalException("token.scope", $"The token '{token.Name}' lacks the scope '{scope}'.", mend);

        return token.Name;
    }

    public void Dispose() => _rateLimiter?.Dispose();

    private bool IsKnownHost(string host)
    {
        if (_hostNames.Contains(host) || ServeOptions.IsLoopback(host))
            return true;

        return !_isLocal && IPAddress.TryParse(host, out _);
    }

    /// <summary>A link from another site may be followed, but its pages may not fetch or embed.</summary>
    private static bool IsFromOtherSite(HttpRequest request)
    {
        var headers = request.Headers;
        if (headers.Origin.Count > 0)
            return !IsOwnOrigin(headers.Origin.ToString(), request.Host);

        return headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"] && headers["Sec-Fetch-Dest"] != "document";
    }

    private static bool IsOwnOrigin(string origin, HostString host) =>
        origin.Split("://") is ["http" or "https", var authority]
        && authority.Equals(host.Value, StringComparison.OrdinalIgnoreCase);

    private static string? SecretOf(HttpRequest request, string scope)
    {
        var parts = request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries);
        var scheme = parts.Length == 2 ? parts[0] : "";
        if (scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
            return parts[1];

        // A browser repeats a password unasked, and a key in a URL is easily passed on, so neither may write.
        if (scope != ManageTokens.Read)
            return null;
        if (scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase))
            return PasswordOf(parts[1]);

        return request.Path.StartsWithSegments("/fred") ? request.Query["api_key"].FirstOrDefault() : null;
    }

    private static string? PasswordOf(string credentials)
    {
        var bytes = new byte[credentials.Length];
        if (!Convert.TryFromBase64String(credentials, bytes, out var length))
            return null;

        return Encoding.UTF8.GetString(bytes, 0, length).Split(':')[^1];
    }

    private static PartitionedRateLimiter<IPAddress> CreateRateLimiter(int rate)
    {
        var bucket = new TokenBucketRateLimiterOptions
        {
            TokensPerPeriod = rate,
            TokenLimit = (int)Math.Min(int.MaxValue, (long)rate * BurstSeconds),
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };
        return PartitionedRateLimiter.Create<IPAddress, IPAddress>(sender =>
            RateLimitPartition.GetTokenBucketLimiter(sender, _ => bucket)
        );
    }
}
