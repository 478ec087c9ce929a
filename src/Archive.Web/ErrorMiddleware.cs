using Archive.Web.Fred;
using Archive.Web.Http;
using Archive.Web.Pages;
using Microsoft.Extensions.Logging;

namespace Archive.Web;

/// <summary>Answers a failure in the form that its client reads: problem details, FRED's error, or a page.</summary>
internal sealed class ErrorMiddleware(RequestDelegate next, ILogger log)
{
    private const string BrowserChallenge = "Basic realm=\"Archive: any user name, and a token as the password\"";

    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
        }
        catch (Exception failure) when (!context.RequestAborted.IsCancellationRequested && !context.Response.HasStarted)
        {
            var error = ApiError.Of(failure);
            Log(context.Request.Path, error, failure);
            AddHeaders(context, error);
            var reply = await ReplyAsync(context.Request, error);
            await reply.ExecuteAsync(context);
        }
    }

    private static bool IsApi(PathString path) => path.StartsWithSegments("/api") || path.StartsWithSegments("/health");

    private static void AddHeaders(HttpContext context, ApiError error)
    {
        var headers = context.Response.Headers;
        if (error.Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
            headers.RetryAfter = "1";
        if (error.Status == StatusCodes.Status401Unauthorized)
            headers.WWWAuthenticate = IsApi(context.Request.Path) ? "Bearer" : BrowserChallenge;
    }

    private static async Task<Reply> ReplyAsync(HttpRequest request, ApiError error)
    {
        if (request.Path.StartsWithSegments(FredEndpoints.Root))
            return FredDocument.Error(request, error);

        return IsApi(request.Path) ? error.ToProblemDetails() : await PageRenderer.ErrorAsync(request, error);
    }

    private void Log(PathString path, ApiError error, Exception failure)
    {
        if (error.Status == StatusCodes.Status503ServiceUnavailable)
            log.LogWarning("{Path} was not answered: {Reason}", path, failure.Message);
        else if (error.Status == StatusCodes.Status500InternalServerError)
            log.LogError(failure, "{Path} failed", path);
    }
}
