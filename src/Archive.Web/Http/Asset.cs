using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Archive.Core;

namespace Archive.Web.Http;

/// <summary>A file built into the program. The server reads none from disk.</summary>
internal sealed record Asset(string Name, byte[] Bytes)
{
    public const string Style = "site.css";

    private static readonly ConcurrentDictionary<string, Asset> Loaded = new();

    /// <summary>In the order in which they must run.</summary>
    public static IReadOnlyList<string> Scripts { get; } = ["echarts.js", "charts.js", "page.js"];

    public string Text => Encoding.UTF8.GetString(Bytes);

    /// <summary>Changes with the content, so that browsers may keep it for good.</summary>
    public string Address => field ??= $"/assets/{Name}?v={Digest.Of(Bytes).ToString()[..10]}";

    /// <summary>How a content policy names it.</summary>
    public string PolicyHash => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Bytes))}'";

    public static Asset Named(string name) => Loaded.GetOrAdd(name, Load);

    private static Asset Load(string name)
    {
        using var stream = typeof(Asset).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return new(name, bytes);
    }
}
