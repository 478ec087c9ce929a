using Archive.Core;
using Archive.UseCases.Sessions;
using Archive.Web.Api;
using Archive.Web.Fred;
using Archive.Web.Pages;
using Archive.Web.Routing;
using Archive.Web.Safety;
using Microsoft.Extensions.Logging;

namespace Archive.Web;

/// <summary>Takes each request past the guard to its route, and sends the answer or the reason for none.</summary>
internal sealed class Dispatcher(Session session, Guard guard, RequestLimits allowance, ResponseCache kept, ILogger log)
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src 'self'; "
        + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    private static readonly Route Health = new("/health", "Whether the server can read its ledger.", [], ask =>
        Task.FromResult(new Reply(Reply.Json, """{"status":"ok"}"""u8.ToArray()))
    )
    {
        Scope = null,
    };

    private static readonly Dictionary<string, Route> Routes = new Route[] { Health }
        .Concat(ApiRoutes.All)
        .Concat(FredRoutes.All)
        .Concat(PageRoutes.All)
        .ToDictionary(route => route.Path);

    public async Task HandleAsync(HttpContext context)
    {
        var response = context.Response;
        Reply reply;
        try
        {
            reply = await AnswerAsync(context);
        }
        catch (Exception failure) when (!context.RequestAborted.IsCancellationRequested)
        {
            reply = Refuse(context, failure);
        }

        var headers = response.Headers;
        (headers.XContentTypeOptions, headers.ContentSecurityPolicy) = ("nosniff", Policy);
        foreach (var (name, value) in reply.Headers)
            headers.Append(name, value);
        if (headers.CacheControl.Count == 0)
            headers.CacheControl = "no-store";
        response.StatusCode = reply.Status;
        if (reply.Status == StatusCodes.Status304NotModified)
            return;
        (response.ContentType, response.ContentLength) = (reply.ContentType, reply.Body.Length);
        if (!HttpMethods.IsHead(context.Request.Method))
            await response.BodyWriter.WriteAsync(reply.Body);
    }

    private async Task<Reply> AnswerAsync(HttpContext context)
    {
        var request = context.Request;
        guard.CheckSource(request);
        var path = request.Path.Value is { Length: > 1 } given ? given.TrimEnd('/') : "/";
        var route = Routes.GetValueOrDefault(path);
        if (!ReferenceEquals(route, Health))
            guard.CheckPace(context);
        if (route is null)
            throw new RefusalException(
                "route.unknown",
                $"There is nothing at {path}.",
                Spelling.Suggest(path, Routes.Keys, $"{Links.Api}openapi.json lists the API's routes.")
            );
        if ((HttpMethods.IsHead(request.Method) ? HttpMethods.Get : request.Method) != route.Method)
        {
            context.Response.Headers.Allow = route.Method;
            throw new RefusalException(
                "route.method",
                $"{path} does not take {request.Method}.",
                $"Use {route.Method}."
            );
        }

        var ask = new RequestContext(request, session, allowance)
        {
            Actor = route.Scope is null ? "" : await guard.AdmitAsync(request, route.Scope),
        };
        ask.Check(route.Parameters);
        ask = ask with { Mark = await session.MarkAsync(ask.Whole(Parameter.At)) };
        return route.IsStable ? await kept.AnswerAsync(route, ask) : await route.Answer(ask);
    }

    private Reply Refuse(HttpContext context, Exception failure)
    {
        var problem = ApiError.Of(failure);
        var path = context.Request.Path;
        var headers = context.Response.Headers;
        var isApi = path.StartsWithSegments("/api") || path.StartsWithSegments(Health.Path);
        if (problem.Status == StatusCodes.Status503ServiceUnavailable)
            log.LogWarning("{Path} was not answered: {Reason}", path, failure.Message);
        else if (problem.Status == StatusCodes.Status500InternalServerError)
            log.LogError(failure, "{Path} failed", path);
        if (problem.Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
            headers.RetryAfter = "1";
        if (problem.Status == StatusCodes.Status401Unauthorized)
            headers.WWWAuthenticate = isApi
                ? "Bearer"
                : "Basic realm=\"Archive: any user name, and a token as the password\"";
        return path.StartsWithSegments("/fred") ? FredDocument.Error(context.Request, problem)
            : isApi ? problem.ToJson()
            : PageRoutes.Error(context.Request, problem);
    }
}
