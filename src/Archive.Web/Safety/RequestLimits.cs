using Archive.Core;

namespace Archive.Web.Safety;

/// <summary>The limits on the work of admitted requests: how much is uploaded, how much is answered, and how many long jobs run at a time.</summary>
internal sealed class RequestLimits(ServeOptions options)
{
    private int _running;

    public long MaxBytes => (long)options.MaxMegabytes << 20;

    /// <summary>Runs a job that refits models or reads the whole ledger. None waits for a turn.</summary>
    public async Task<T> RunLongAsync<T>(Func<Task<T>> job)
    {
        try
        {
            return Interlocked.Increment(ref _running) <= options.MaxReplays
                ? await job()
                : throw new RefusalException(
                    "limit.replays",
                    $"This server runs {options.MaxReplays} replays, explanations, analyses or audits at a time.",
                    "Try again in a moment, or use the command line."
                );
        }
        finally
        {
            Interlocked.Decrement(ref _running);
        }
    }

    /// <param name="mend">How to ask for less.</param>
    public void CheckCells(long cells, string mend)
    {
        if (cells > options.MaxCells)
            throw new RefusalException(
                "limit.result",
                $"The answer would hold about {cells} cells, and this server gives at most {options.MaxCells}.",
                mend
            );
    }

    /// <summary>Takes an answer that is a file, which may be as large as an upload.</summary>
    public MemoryStream FileBody(string mend) =>
        new BoundedStream(
            MaxBytes,
            new("limit.result", $"The file would be over this server's limit of {options.MaxMegabytes} MB.", mend)
        );

    public async Task<byte[]> ReadBodyAsync(HttpRequest request)
    {
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
            throw new RefusalException(
                "request.multipart",
                "The body is a form.",
                "Send the file itself, as 'curl --data-binary @FILE' does."
            );
        using var body = new MemoryStream();
        try
        {
            await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        }
        catch (BadHttpRequestException failure)
        {
            throw failure.StatusCode == StatusCodes.Status413PayloadTooLarge
                ? new RefusalException(
                    "limit.body",
                    $"This server takes uploads of up to {options.MaxMegabytes} MB.",
                    "Compress the file or split it, or use the command line."
                )
                : new RefusalException("request.body", "The body did not arrive whole.", "Send it again.");
        }
        return body.Length > 0
            ? body.ToArray()
            : throw new RefusalException(
                "request.body",
                "The request has no body.",
                "Send the file itself, as 'curl --data-binary @FILE' does."
            );
    }

    /// <summary>A stream derived from <see cref="MemoryStream"/> gets spans through this method too.</summary>
    private sealed class BoundedStream(long most, Refusal refusal) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) =>
            base.Write(buffer, offset, Length + count <= most ? count : throw new RefusalException(refusal));
    }
}
