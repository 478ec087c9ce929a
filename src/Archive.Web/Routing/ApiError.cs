using System.Text.Encodings.Web;
using System.Text.Json;
using Archive.Core;
using Archive.Store.Connections;
using Microsoft.AspNetCore.WebUtilities;

namespace Archive.Web.Routing;

/// <summary>A failure as a client is told of it.</summary>
internal sealed record ApiError(int Status, Refusal Refusal)
{
    /// <summary>People read refusals in a terminal, where an escaped apostrophe is a hindrance. No reply is ever taken for a page.</summary>
    public static JsonSerializerOptions Legible { get; } =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Only a refusal is passed on in its own words: other messages may name paths and servers.</summary>
    public static ApiError Of(Exception failure) =>
        failure switch
        {
            AggregateException { InnerException: { } inner } => Of(inner),
            RefusalException { Refusal.Code: "key.unusable" or "key.invalid" or "file.unreadable" } => new(
                StatusCodes.Status500InternalServerError,
                new("server.key", "The server cannot use its signing key.", "The server's log has the cause.")
            ),
            RefusalException refused => new(StatusOf(refused.Refusal.Code), refused.Refusal),
            _ when Outages.Describe(failure) is not null => new(
                StatusCodes.Status503ServiceUnavailable,
                new(
                    "service.unavailable",
                    "The archive's database is out of reach or cannot write.",
                    "Try again later; the server's log has the cause."
                )
            ),
            _ when Outages.IsDamage(failure) => new(
                StatusCodes.Status500InternalServerError,
                new("archive.damaged", "The archive is damaged.", "'archive audit' finds the place.")
            ),
            _ => new(
                StatusCodes.Status500InternalServerError,
                new("server.fault", "This is a fault in Archive.", "The server's log has the cause.")
            ),
        };

    /// <summary>RFC 9457 problem details.</summary>
    public Reply ToJson() =>
        new(
            "application/problem+json",
            JsonSerializer.SerializeToUtf8Bytes(
                new
                {
                    type = $"urn:archive:{Refusal.Code}",
                    title = ReasonPhrases.GetReasonPhrase(Status),
                    status = Status,
                    detail = Refusal.ToString(),
                    code = Refusal.Code,
                    cause = Refusal.Cause,
                    mend = Refusal.Mend,
                    place = Refusal.Place,
                },
                Legible
            )
        )
        {
            Status = Status,
        };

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
