using System.Diagnostics;
using Archive.UseCases.Sessions;
using Microsoft.Extensions.Caching.Memory;

namespace Archive.Web.Http;

/// <summary>
/// Answers of stable routes, kept by request and history. None goes stale: a new entry in the ledger only changes which
/// is asked for.
/// </summary>
/// <param name="edition">Tells this archive and build from any other that a client met at the same address.</param>
internal sealed class ResponseCache(string edition, bool isOpenToRead) : IDisposable
{
    public const string Immutable = "max-age=31536000, immutable";

    private const int MaxBytes = 128 << 20;
    private const int MaxReplyBytes = MaxBytes / 8;
    private const int EntryOverhead = 1024;

    private static readonly TimeSpan SlowAnswer = TimeSpan.FromMilliseconds(50);

    private readonly int[] _recentKeyHashes = new int[4096];
    private readonly MemoryCache _replies = new(
        new MemoryCacheOptions { SizeLimit = MaxBytes, CompactionPercentage = 0.25 }
    );
    private readonly string _pinnedCacheControl = $"{(isOpenToRead ? "public" : "private")}, {Immutable}";

    /// <summary>Middleware that answers from the cache, before any of a handler's parameters is bound.</summary>
    public Task AnswerAsync(HttpContext context, RequestDelegate next)
    {
        var request = RequestContext.Of(context);
        if (request.Endpoint.Has<StableAnswer>() && _replies.TryGetValue(Key.Of(request), out Reply? cached))
            return Validate(request, cached!).ExecuteAsync(context);

        return next(context);
    }

    /// <summary>The endpoint filter that offers a stable route's new answer to the cache.</summary>
    public async ValueTask<object?> KeepAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        var request = RequestContext.Of(call.HttpContext);
        var key = Key.Of(request);
        var start = Stopwatch.GetTimestamp();
        var reply = (Reply)(await next(call))!;
        if (reply.IsTransient)
            return reply;

        // Keeping a quick answer that no one asks for again costs the garbage collector more than making it did.
        if (reply.Body.Length <= MaxReplyBytes && (IsRepeated(key) || Stopwatch.GetElapsedTime(start) > SlowAnswer))
            Store(key, reply);

        return Validate(request, reply);
    }

    public void Dispose() => _replies.Dispose();

    /// <summary>Sets the headers for the client's cache, and answers 304 where its copy still stands.</summary>
    private Reply Validate(RequestContext request, Reply reply)
    {
        var tag = $"\"{edition}-{request.Position}-{request.Mark.Hash.ToString()[..12]}-{reply.Variant}\"";
        var headers = request.Http.HttpContext.Response.Headers;
        headers.ETag = tag;
        headers.Vary = "Accept, Accept-Language";
        headers.CacheControl = IsImmutable(request) ? _pinnedCacheControl : "private, no-cache";

        var isUnchanged = request.Http.Headers.IfNoneMatch.ToString().Contains(tag, StringComparison.Ordinal);
        return isUnchanged ? reply with { Status = StatusCodes.Status304NotModified } : reply;
    }

    /// <summary>
    /// A page never is, even when pinned, since it names the scripts and styles of the build that made it.
    /// </summary>
    private static bool IsImmutable(RequestContext request) =>
        request.Http.Query.ContainsKey(Parameter.At.Name)
        && request.Endpoint.Path().StartsWith(Links.Api, StringComparison.Ordinal);

    private void Store(Key key, Reply reply)
    {
        var size = 2 * (reply.Body.Length + key.Length) + EntryOverhead;
        _replies.Set(key, reply, new MemoryCacheEntryOptions { Size = size });
    }

    private bool IsRepeated(Key key)
    {
        var hash = key.GetHashCode();
        var previous = Interlocked.Exchange(ref _recentKeyHashes[(uint)hash % _recentKeyHashes.Length], hash);
        return previous == hash;
    }

    private sealed record Key(
        string Path,
        string? Query,
        string? Accept,
        string? Language,
        string? Host,
        HistoryMark Mark
    )
    {
        public int Length => $"{Query}{Accept}{Language}{Host}".Length;

        public static Key Of(RequestContext request) =>
            new(
                request.Endpoint.Path(),
                request.Http.QueryString.Value,
                request.Http.Headers.Accept,
                request.Http.Headers.AcceptLanguage,
                request.Http.Host.Value,
                request.Mark
            );
    }
}
