namespace Archive.Formats.Sources;

/// <summary>The reply to one attempt, read to its end and put to the checks of its request.</summary>
internal sealed class CheckedResponse(SourceResponse reply, bool isAccepted, TimeSpan? retryAfter)
    : HttpResponseMessage(reply.Status)
{
    public SourceResponse Reply { get; } = reply;

    public bool IsAccepted => isAccepted;

    /// <summary>The wait that the service asked for, if any.</summary>
    public TimeSpan? RetryAfter => retryAfter;
}
