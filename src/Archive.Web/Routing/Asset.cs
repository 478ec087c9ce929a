using System.Collections.Concurrent;
using System.Text;
using Archive.Core;

namespace Archive.Web.Routing;

/// <summary>A file built into the program. The server reads none from disk.</summary>
internal sealed record Asset(string Name, byte[] Bytes)
{
    private static readonly ConcurrentDictionary<string, Asset> Loaded = new();

    public string Text => Encoding.UTF8.GetString(Bytes);

    /// <summary>Changes with the content, so that browsers may keep it for good.</summary>
    public string Address => field ??= $"/assets/{Name}?v={Digest.Of(Bytes).ToString()[..10]}";

    public static Asset Named(string name) => Loaded.GetOrAdd(name, static name =>
        {
            using var stream = typeof(Asset).Assembly.GetManifestResourceStream(name)!;
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            return new(name, bytes);
        });
}
