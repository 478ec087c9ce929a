using System.Globalization;
using System.Net;
using System.Text;
using Archive.Core;

namespace Archive.Formats.Sources;

/// <summary>GETs from one service with a time-out, a size limit and retries. The key goes into requests and into nothing that comes out.</summary>
internal sealed class Fetcher : IDisposable
{
    public const int LargestReply = 512 << 20;
    private const int RateLimitFactor = 4;
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    private readonly HttpClient _client;
    private readonly string _base;
    private readonly PullRequest _request;
    private readonly string? _key;
    private readonly Action<string> _tell;
    private readonly CancellationToken _cancellation;

    public Fetcher(Uri baseUrl, PullRequest request, string? key, Action<string> tell, CancellationToken cancellation)
    {
        _base = baseUrl.AbsoluteUri.TrimEnd('/');
        _request = request;
        _key = key;
        _tell = tell;
        _cancellation = cancellation;
        _client = new(
            new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.All, UseProxy = !baseUrl.IsLoopback }
        )
        {
            Timeout = request.Timeout,
            MaxResponseContentBufferSize = LargestReply,
        };
        _client.DefaultRequestHeaders.UserAgent.ParseAdd("Archive/1");
    }

    /// <param name="isWhole">Whether a successful reply is the kind of document asked for. One that is not is tried again.</param>
    /// <param name="isAnswer">Whether an error status is an answer that the caller will act on.</param>
    /// <exception cref="RefusalException">The service turned the request down.</exception>
    /// <exception cref="ServiceUnavailableException">Every attempt failed.</exception>
    public async Task<SourceResponse> GetAsync(
        string path,
        Func<SourceResponse, bool> isWhole,
        Func<SourceResponse, bool>? isAnswer = null
    )
    {
        var url = $"{_base}/{path}";
        for (var attempt = 0; ; attempt++)
        {
            var wait = _request.Backoff * (1 << Math.Min(attempt, 10));
            string trouble;
            try
            {
                using var response = await _client.GetAsync(
                    _key is { } key ? $"{url}&api_key={Uri.EscapeDataString(key)}" : url,
                    _cancellation
                );
                var reply = new SourceResponse(
                    url,
                    response.StatusCode,
                    Redact(await response.Content.ReadAsByteArrayAsync(_cancellation))
                );
                if (reply.IsSuccess ? isWhole(reply) : isAnswer?.Invoke(reply) == true)
                    return reply;
                trouble =
                    $"answered HTTP {(int)reply.Status} with {reply.Excerpt}{(reply.IsSuccess ? ", which is not the data asked for" : "")}";
                if (!reply.IsSuccess && (int)reply.Status is not (408 or 420 or 423 or 429 or >= 500))
                    throw new RefusalException(
                        "pull.refused",
                        $"The service {trouble}.",
                        "Check the code, and --base-url if you gave one.",
                        url
                    );
                wait = response.Headers.RetryAfter?.Delta
                    ?? response.Headers.RetryAfter?.Date - response.Headers.Date
                    ?? ((int)reply.Status is 420 or 429 ? RateLimitFactor * wait : wait);
            }
            catch (HttpRequestException error)
                when (error.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
            {
                throw new RefusalException(
                    "pull.too_large",
                    $"The reply is over the limit of {LargestReply >> 20} MB.",
                    "Ask for less, with --from or fewer codes.",
                    url
                );
            }
            catch (Exception error) when (error is HttpRequestException or IOException or InvalidDataException)
            {
                trouble = $"could not be read ({Redact(error.GetBaseException().Message)})";
            }
            catch (OperationCanceledException) when (!_cancellation.IsCancellationRequested)
            {
                trouble = string.Create(
                    CultureInfo.InvariantCulture,
                    $"did not answer within {_request.Timeout.TotalSeconds} seconds"
                );
            }
            if (attempt >= _request.Retries)
                throw Failed(url, trouble + (attempt > 0 ? $", at the last of {attempt + 1} attempts" : ""));
            wait = TimeSpan.FromTicks(Math.Clamp(wait.Ticks, 0, LongestWait.Ticks));
            _tell(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{url} {trouble}; trying again in {wait.TotalSeconds:0.#} s."
                )
            );
            await Task.Delay(wait, _cancellation);
        }
    }

    public static ServiceUnavailableException Failed(string url, string trouble) =>
        new($"{url} {trouble}. Nothing of this pull was stored; try again later.");

    public void Dispose() => _client.Dispose();

    private string Redact(string text) => _key is { } key ? text.Replace(key, "[key]", StringComparison.Ordinal) : text;

    /// <summary>Error pages may quote the request.</summary>
    private byte[] Redact(byte[] body) =>
        _key is { } key && body.AsSpan().IndexOf(Encoding.UTF8.GetBytes(key)) >= 0
            ? Encoding.UTF8.GetBytes(Redact(Encoding.UTF8.GetString(body)))
            : body;
}
