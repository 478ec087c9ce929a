using System.Diagnostics;
using Archive.Store.Projections;
using Microsoft.Extensions.Caching.Memory;

namespace Archive.Web.Routing;

/// <summary>Answers of stable routes, kept by request and history. None goes stale: a new entry in the ledger only changes which is asked for.</summary>
/// <param name="edition">Tells this archive and this build from any other that a client may have met at the same address.</param>
internal sealed class ResponseCache(string edition, bool isOpenToRead) : IDisposable
{
    public const string ForGood = "max-age=31536000, immutable";

    private const int MaxBytes = 128 << 20;
    private const int Overhead = 1024;

    private static readonly TimeSpan Slow = TimeSpan.FromMilliseconds(50);

    private readonly int[] _recent = new int[4096];
    private readonly MemoryCache _kept = new(
        new MemoryCacheOptions { SizeLimit = MaxBytes, CompactionPercentage = 0.25 }
    );
    private readonly string _forGood = $"{(isOpenToRead ? "public" : "private")}, {ForGood}";

    public async ValueTask<Reply> AnswerAsync(Route route, RequestContext ask)
    {
        var request = ask.Request;
        var headers = ask.Request.HttpContext.Response.Headers;
        var key = new Key(
            route.Path,
            request.QueryString.Value,
            request.Headers.Accept,
            request.Headers.AcceptLanguage,
            request.Host.Value,
            ask.Mark
        );
        if (!_kept.TryGetValue(key, out Reply? reply))
        {
            var start = Stopwatch.GetTimestamp();
            reply = await route.Answer(ask);
            if (reply.IsPassing)
                return reply;
            if (reply.Body.Length <= MaxBytes / 8 && (IsRepeated(key) || Stopwatch.GetElapsedTime(start) > Slow))
                _kept.Set(
                    key,
                    reply,
                    new MemoryCacheEntryOptions { Size = 2 * (reply.Body.Length + key.Length) + Overhead }
                );
        }

        var tag = $"\"{edition}-{ask.Position}-{ask.Mark.Hash.ToString()[..12]}-{reply!.Variant}\"";
        // A page is asked about each time, since it names the scripts and styles of the build that made it.
        var isForGood =
            ask.Text(Parameter.At) is not null && route.Path.StartsWith(Links.Api, StringComparison.Ordinal);
        (headers.ETag, headers.Vary, headers.CacheControl) = (
            tag,
            "Accept, Accept-Language",
            isForGood ? _forGood : "private, no-cache"
        );
        return request.Headers.IfNoneMatch.ToString().Contains(tag, StringComparison.Ordinal)
            ? reply with
            {
                Status = StatusCodes.Status304NotModified,
            }
            : reply;
    }

    public void Dispose() => _kept.Dispose();

    /// <summary>Keeping a quick answer that no one asks for again costs the garbage collector more than making it did.</summary>
    private bool IsRepeated(Key key) =>
        key.GetHashCode() is var hash && Interlocked.Exchange(ref _recent[(uint)hash % _recent.Length], hash) == hash;

    private sealed record Key(
        string Path,
        string? Query,
        string? Accept,
        string? Language,
        string? Host,
        LedgerMark Mark
    )
    {
        public int Length => $"{Query}{Accept}{Language}{Host}".Length;
    }
}
