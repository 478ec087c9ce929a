using Archive.Core;
using Microsoft.Extensions.Http.Resilience;

namespace Archive.Formats.Sources;

/// <summary>
/// GETs from one service with a time-out, a size limit and retries. The key goes into requests and into nothing that
/// comes out.
/// </summary>
internal sealed class Fetcher : IDisposable
{
    public const int MaxReplyBytes = 512 << 20;

    private readonly string _baseUrl;
    private readonly int _retries;
    private readonly RetryPolicy _policy;
    private readonly HttpClient _client;
    private readonly CancellationToken _cancellation;

    /// <param name="inform">Takes a line before each retry.</param>
    public Fetcher(Uri baseUrl, PullRequest request, ApiKey? key, Action<string> inform, CancellationToken cancellation)
    {
        _baseUrl = baseUrl.AbsoluteUri.TrimEnd('/');
        _retries = request.Retries;
        _policy = new RetryPolicy(request, key, inform);
        _cancellation = cancellation;

        var handler = new ResilienceHandler(_policy.BuildPipeline())
        {
            InnerHandler = new AttemptHandler(key, useProxy: !baseUrl.IsLoopback),
        };

        // Each attempt has its own time-out. The client's would run across all of them and the waits between.
        _client = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
    }

    /// <param name="isWhole">
    /// Whether a successful reply is the kind of document asked for. One that is not is tried again.
    /// </param>
    /// <param name="isAnswer">Whether an error status is an answer that the caller will act on.</param>
    /// <exception cref="RefusalException">The service turned the request down.</exception>
    /// <exception cref="ServiceUnavailableException">Every attempt failed.</exception>
    public async Task<SourceResponse> GetAsync(
        string path,
        Func<SourceResponse, bool> isWhole,
        Func<SourceResponse, bool>? isAnswer = null
    )
    {
        using var request = new SourceRequest($"{_baseUrl}/{path}", isWhole, isAnswer);
        using var response = await SendAsync(request);
        if (response.IsAccepted)
            return response.Reply;

        var trouble = RetryPolicy.Describe(response.Reply);
        if (RetryPolicy.IsTransient(response))
            throw OutOfAttempts(request.Url, trouble);

        throw new RefusalException(
            "pull.refused",
            $"The service {trouble}.",
            "Check the code, and --base-url if you gave one.",
            request.Url
        );
    }

    public static ServiceUnavailableException Failed(string url, string trouble) =>
        new($"{url} {trouble}. Nothing of this pull was stored; try again later.");

    public void Dispose() => _client.Dispose();

    private async Task<CheckedResponse> SendAsync(SourceRequest request)
    {
        try
        {
            return (CheckedResponse)await _client.SendAsync(request, _cancellation);
        }
        catch (Exception error) when (RetryPolicy.IsTransient(error))
        {
            // Not kept as the inner exception, since its text may hold the key.
            throw OutOfAttempts(request.Url, _policy.Describe(error));
        }
    }

    private ServiceUnavailableException OutOfAttempts(string url, string trouble) =>
        Failed(url, _retries == 0 ? trouble : $"{trouble}, at the last of {_retries + 1} attempts");
}
