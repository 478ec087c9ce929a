using System.Net;
using Archive.Core;

namespace Archive.Web.Safety;

/// <summary>Where the server listens, whom it answers, and how much it does for one request.</summary>
/// <param name="Urls">Separated by semicolons.</param>
internal sealed record ServeOptions(string Urls)
{
    public const string DefaultUrl = "http://127.0.0.1:8080";
    public const int DefaultMegabytes = 64;
    public const int DefaultCells = 5_000_000;
    public const int DefaultRate = 50;
    public const int DefaultReplays = 2;

    private const int LargestMegabytes = 1024;

    /// <summary>Names that requests may carry, besides localhost, IP addresses and those of the URLs.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    public bool IsPublic { get; init; }

    public int MaxMegabytes { get; init; } = DefaultMegabytes;

    public int MaxCells { get; init; } = DefaultCells;

    /// <summary>
    /// Requests a second from one address. Null for the default, which is no limit on a local server.
    /// </summary>
    public int? Rate { get; init; }

    public int MaxReplays { get; init; } = DefaultReplays;

    public IReadOnlyList<BindingAddress> Addresses =>
        [.. Urls.Split(';', StringSplitOptions.TrimEntries).Select(Parse)];

    /// <summary>True when only this machine is served. A host name means that a proxy brings others in.</summary>
    public bool IsLocal => Hosts.Count == 0 && Addresses.All(address => IsLoopback(address.Host));

    public bool IsOpenToRead => IsPublic || IsLocal;

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <exception cref="RefusalException">An address, a host name or a limit makes no sense.</exception>
    public ServeOptions Checked()
    {
        // Reading the addresses parses them.
        _ = Addresses;
        if (Hosts.FirstOrDefault(host => Uri.CheckHostName(host) == UriHostNameType.Unknown) is { } bad)
            throw new RefusalException(
                "serve.host",
                $"'{bad}' is not a host name.",
                "Give the name alone, such as archive.example.org.",
                "--host"
            );

        if (MaxMegabytes is < 1 or > LargestMegabytes || MaxCells < 1 || MaxReplays < 1 || Rate < 1)
            throw new RefusalException(
                "serve.limit",
                "A limit is out of range.",
                $"Each --max option takes 1 or more, and --max-body up to {LargestMegabytes}."
            );

        return this;
    }

    private static BindingAddress Parse(string url)
    {
        if (TryParse(url) is { } address && IsPlainHttp(address))
            return address;

        throw new RefusalException(
            "serve.url",
            $"'{url}' is not an address to listen on.",
            $"Write it as {DefaultUrl}. For HTTPS, put a proxy in front and name it with --host.",
            "--urls"
        );
    }

    private static BindingAddress? TryParse(string url)
    {
        try
        {
            return BindingAddress.Parse(url);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static bool IsPlainHttp(BindingAddress address)
    {
        // The server would take a misspelt port for part of a host name, and listen on port 80 of every interface.
        var hasHost = address.Host is "*" or "+" || Uri.CheckHostName(address.Host) != UriHostNameType.Unknown;
        return hasHost && address is { Scheme: "http", PathBase: "", Port: >= 0 and <= IPEndPoint.MaxPort };
    }
}
