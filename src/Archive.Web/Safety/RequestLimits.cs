using Archive.Core;

namespace Archive.Web.Safety;

/// <summary>Limits how much is uploaded, how much is answered, and how many long jobs run at a time.</summary>
internal sealed class RequestLimits(ServeOptions options)
{
    private const string SendTheFile = "Send the file itself, as 'curl --data-binary @FILE' does.";

    private int _running;

    public long MaxBytes => (long)options.MaxMegabytes << 20;

    /// <summary>Runs a job that refits models or reads the whole ledger. None waits for a turn.</summary>
    public async Task<T> RunLongAsync<T>(Func<Task<T>> job)
    {
        try
        {
            if (Interlocked.Increment(ref _running) > options.MaxReplays)
                throw new RefusalException(
                    "limit.replays",
                    $"This server runs {options.MaxReplays} replays, explanations, analyses or audits at a time.",
                    "Try again in a moment, or use the command line."
                );

            return await job();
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
    public MemoryStream CreateFileBody(string mend) =>
        new BoundedStream(
            MaxBytes,
            new("limit.result", $"The file would be over this server's limit of {options.MaxMegabytes} MB.", mend)
        );

    public async Task<byte[]> ReadBodyAsync(HttpRequest request)
    {
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
            throw new RefusalException("request.multipart", "The body is a form.", SendTheFile);

        using var body = new MemoryStream();
        try
        {
            await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        }
        catch (BadHttpRequestException failure) when (failure.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw new RefusalException(
                "limit.body",
                $"This server takes uploads of up to {options.MaxMegabytes} MB.",
                "Compress the file or split it, or use the command line."
            );
        }
        catch (BadHttpRequestException)
        {
            throw new RefusalException("request.body", "The body did not arrive whole.", "Send it again.");
        }

        if (body.Length == 0)
            throw new RefusalException("request.body", "The request has no body.", SendTheFile);

        return body.ToArray();
    }

    private sealed class BoundedStream(long maxBytes, Refusal refusal) : MemoryStream
    {
        /// <summary>A stream derived from <see cref="MemoryStream"/> gets spans through this method too.</summary>
        public override void Write(byte[] buffer, int offset, int count)
        {
            if (Length + count > maxBytes)
                throw new RefusalException(refusal);

            base.Write(buffer, offset, count);
        }
    }
}
