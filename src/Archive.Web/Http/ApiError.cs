using System.Text.Encodings.Web;
using System.Text.Json;
using Archive.Core;
using Archive.UseCases.Operations;
using Microsoft.AspNetCore.WebUtilities;

namespace Archive.Web.Http;

/// <summary>RFC 9457 problem details, with the parts of a refusal.</summary>
internal sealed record ProblemBody(
    string Type,
    string Title,
    int Status,
    string Detail,
    string Code,
    string Cause,
    string Mend,
    string? Place
);

/// <summary>A failure as a client is told of it.</summary>
internal sealed record ApiError(int Status, Refusal Refusal)
{
    public const string ProblemJson = "application/problem+json";

    private const string SeeLog = "The server's log has the cause.";

    private static readonly ApiError UnusableKey = new(
        StatusCodes.Status500InternalServerError,
        new("server.key", "The server cannot use its signing key.", SeeLog)
    );
    private static readonly ApiError Unavailable = new(
        StatusCodes.Status503ServiceUnavailable,
        new(
            "service.unavailable",
            "The archive's database is out of reach or cannot write.",
            "Try again later; the server's log has the cause."
        )
    );
    private static readonly ApiError Damaged = new(
        StatusCodes.Status500InternalServerError,
        new("archive.damaged", "The archive is damaged.", "'archive audit' finds the place.")
    );
    private static readonly ApiError Fault = new(
        StatusCodes.Status500InternalServerError,
        new("server.fault", "This is a fault in Archive.", SeeLog)
    );

    /// <summary>
    /// People read refusals in a terminal, where an escaped apostrophe is a hindrance. No browser takes the reply for a
    /// page.
    /// </summary>
    public static JsonSerializerOptions JsonOptions { get; } =
        new()
        {
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        };

    /// <summary>Only a refusal is passed on in its own words: other messages may name paths and servers.</summary>
    public static ApiError Of(Exception failure) =>
        failure switch
        {
            AggregateException { InnerException: { } inner } => Of(inner),
            RefusalException { Refusal.Code: "key.unusable" or "key.invalid" or "file.unreadable" } => UnusableKey,
            RefusalException refused => new(StatusOf(refused.Refusal.Code), refused.Refusal),
            _ when ClassifyFailure.AsOutage(failure) is not null => Unavailable,
            _ when ClassifyFailure.IsDamage(failure) => Damaged,
            _ => Fault,
        };

    public Reply ToProblemDetails()
    {
        var body = new ProblemBody(
            Type: $"urn:archive:{Refusal.Code}",
            Title: ReasonPhrases.GetReasonPhrase(Status),
            Status,
            Detail: Refusal.ToString(),
            Refusal.Code,
            Refusal.Cause,
            Refusal.Mend,
            Refusal.Place
        );
        return new(ProblemJson, JsonSerializer.SerializeToUtf8Bytes(body, JsonOptions)) { Status = Status };
    }

    private static int StatusOf(string code) =>
        code switch
        {
            "token.missing" or "token.invalid" => StatusCodes.Status401Unauthorized,
            "token.scope" or "request.host" or "request.origin" => StatusCodes.Status403Forbidden,
            "route.unknown"
            or "series.unknown"
            or "dataset.unknown"
            or "experiment.unknown"
            or "record.unknown"
            or "position.unknown"
            or "release.absent" => StatusCodes.Status404NotFound,
            "route.method" => StatusCodes.Status405MethodNotAllowed,
            "release.conflict" or "checkpoint.mismatch" => StatusCodes.Status409Conflict,
            "limit.body" => StatusCodes.Status413PayloadTooLarge,
            "limit.result" => StatusCodes.Status422UnprocessableEntity,
            "limit.rate" or "limit.replays" => StatusCodes.Status429TooManyRequests,
            _ => StatusCodes.Status400BadRequest,
        };
}
