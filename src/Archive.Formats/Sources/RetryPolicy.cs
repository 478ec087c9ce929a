using System.Globalization;
using System.Net;
using Microsoft.Extensions.Http.Resilience;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace Archive.Formats.Sources;

/// <summary>Which failures of a pull are tried again, after what wait, and how they are told to the user.</summary>
internal sealed class RetryPolicy(PullRequest request, ApiKey? key, Action<string> inform)
{
    private const int RateLimitFactor = 4;
    private const int MaxDoublings = 10;
    private static readonly TimeSpan MaxDelay = TimeSpan.FromMinutes(2);

    /// <summary>
    /// The retry and the attempt time-out of the standard pipeline. Its total time-out and its circuit breaker are left
    /// out: they would cut short a long download, or the retries that the user asked for.
    /// </summary>
    public ResiliencePipeline<HttpResponseMessage> BuildPipeline()
    {
        var builder = new ResiliencePipelineBuilder<HttpResponseMessage>();
        if (request.Retries > 0)
        {
            builder.AddRetry(
                new HttpRetryStrategyOptions
                {
                    MaxRetryAttempts = request.Retries,
                    ShouldHandle = attempt => ValueTask.FromResult(ShouldRetry(attempt.Outcome)),
                    DelayGenerator = attempt => ValueTask.FromResult<TimeSpan?>(DelayAfter(attempt)),
                    OnRetry = AnnounceRetry,
                }
            );
        }

        // A generator, since the fixed setting takes a narrower range of time-outs than a request does.
        builder.AddTimeout(
            new HttpTimeoutStrategyOptions { TimeoutGenerator = _ => ValueTask.FromResult(request.Timeout) }
        );
        return builder.Build();
    }

    public static bool IsTransient(Exception error) =>
        error is HttpRequestException or IOException or InvalidDataException or TimeoutRejectedException;

    /// <summary>A success that is not accepted is transient too: these services send a web page when down.</summary>
    public static bool IsTransient(CheckedResponse response)
    {
        if (response.IsAccepted)
            return false;

        var status = response.StatusCode;
        return response.Reply.IsSuccess
            || IsRateLimit(status)
            || status
                is HttpStatusCode.RequestTimeout
                    or HttpStatusCode.Locked
                    or >= HttpStatusCode.InternalServerError;
    }

    /// <summary>What went wrong, as words that follow the service's address.</summary>
    public static string Describe(SourceResponse reply)
    {
        var answered = $"answered HTTP {(int)reply.Status} with {reply.Excerpt}";
        return reply.IsSuccess ? $"{answered}, which is not the data asked for" : answered;
    }

    /// <inheritdoc cref="Describe(SourceResponse)"/>
    public string Describe(Exception error)
    {
        if (error is TimeoutRejectedException)
        {
            var seconds = request.Timeout.TotalSeconds.ToString(CultureInfo.InvariantCulture);
            return $"did not answer within {seconds} seconds";
        }

        var cause = error.GetBaseException().Message;
        return $"could not be read ({key?.Redact(cause) ?? cause})";
    }

    /// <summary>420 is what some services send in place of 429.</summary>
    private static bool IsRateLimit(HttpStatusCode status) => (int)status is 420 or 429;

    private static bool ShouldRetry(Outcome<HttpResponseMessage> outcome) =>
        outcome.Result is CheckedResponse response ? IsTransient(response) : IsTransient(outcome.Exception!);

    private TimeSpan DelayAfter(RetryDelayGeneratorArguments<HttpResponseMessage> attempt)
    {
        var delay = request.Backoff * (1 << Math.Min(attempt.AttemptNumber, MaxDoublings));
        if (attempt.Outcome.Result is CheckedResponse response)
        {
            if (response.RetryAfter is { } asked)
                delay = asked;
            else if (IsRateLimit(response.StatusCode))
                delay *= RateLimitFactor;
        }

        return TimeSpan.FromTicks(Math.Clamp(delay.Ticks, 0, MaxDelay.Ticks));
    }

    private ValueTask AnnounceRetry(OnRetryArguments<HttpResponseMessage> retry)
    {
        var failed = (SourceRequest)retry.Context.GetRequestMessage()!;
        var trouble = retry.Outcome.Result is CheckedResponse response
            ? Describe(response.Reply)
            : Describe(retry.Outcome.Exception!);
        var seconds = retry.RetryDelay.TotalSeconds.ToString("0.#", CultureInfo.InvariantCulture);

        inform($"{failed.Url} {trouble}; trying again in {seconds} s.");
        return ValueTask.CompletedTask;
    }
}
