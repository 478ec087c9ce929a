using System.Net;
using System.Net.Http.Headers;
using Archive.Core;

namespace Archive.Formats.Sources;

/// <summary>
/// Makes one attempt at a <see cref="SourceRequest"/>. It sits below the resilience handler, so the time-out and the
/// retries cover the body as well as the headers, and only this handler sees an address with the key in it.
/// </summary>
internal sealed class AttemptHandler(ApiKey? key, bool useProxy)
    : DelegatingHandler(
        new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.All, UseProxy = useProxy }
    )
{
    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var sourceRequest = (SourceRequest)request;
        try
        {
            return await AttemptAsync(sourceRequest, cancellationToken);
        }
        catch (HttpRequestException error) when (error.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw new RefusalException(
                "pull.too_large",
                $"The reply is over the limit of {Fetcher.MaxReplyBytes >> 20} MB.",
                "Ask for less, with --from or fewer codes.",
                sourceRequest.Url
            );
        }
    }

    private async Task<CheckedResponse> AttemptAsync(SourceRequest request, CancellationToken cancellation)
    {
        // A redirect rewrites the message that it follows, so each attempt sends a new one.
        using var message = new HttpRequestMessage(HttpMethod.Get, key?.AddTo(request.Url) ?? request.Url);
        message.Headers.UserAgent.ParseAdd("Archive/1");

        using var response = await base.SendAsync(message, cancellation);
        await response.Content.LoadIntoBufferAsync(Fetcher.MaxReplyBytes, cancellation);
        var body = await response.Content.ReadAsByteArrayAsync(cancellation);

        var reply = new SourceResponse(request.Url, response.StatusCode, key?.Redact(body) ?? body);
        return new CheckedResponse(reply, request.Accepts(reply), RetryAfter(response.Headers));
    }

    /// <summary>A date is measured against the service's clock, which need not agree with ours.</summary>
    private static TimeSpan? RetryAfter(HttpResponseHeaders headers) =>
        headers.RetryAfter?.Delta ?? (headers.RetryAfter?.Date - headers.Date);
}
