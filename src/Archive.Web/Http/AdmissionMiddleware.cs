using Archive.Core;
using Archive.UseCases.Sessions;
using Archive.Web.Safety;

namespace Archive.Web.Http;

/// <summary>
/// Lets a request through to its endpoint once it has passed every guard, and pins it to a ledger position.
/// </summary>
internal sealed class AdmissionMiddleware(
    RequestDelegate next,
    Session session,
    Guard guard,
    RequestLimits limits,
    EndpointDirectory endpoints
)
{
    public async Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        guard.CheckSource(request);

        var path = EndpointDirectory.PathOf(request);
        var endpoint = endpoints.Find(context, path);
        if (endpoint is null || !endpoint.Has<NoRateLimit>())
            guard.CheckRate(context);
        if (endpoint is null)
            throw endpoints.UnknownPath(path);

        CheckMethod(context, path, endpoint.Method());
        var actor = endpoint.Scope() is { } scope ? await guard.AdmitAsync(request, scope) : "";
        ParameterCheck.Run(request, endpoint.Parameters());

        var mark = await session.PinAsync(WholeValue.Of(request, Parameter.At.Name).Value);
        context.Features.Set(new RequestContext(request, endpoint, session, limits, actor, mark));
        context.SetEndpoint(endpoint);
        await next(context);
    }

    private static void CheckMethod(HttpContext context, string path, string allowed)
    {
        var given = context.Request.Method;
        var meant = HttpMethods.IsHead(given) ? HttpMethods.Get : given;
        if (meant == allowed)
            return;

        context.Response.Headers.Allow = allowed;
        throw new RefusalException("route.method", $"{path} does not take {given}.", $"Use {allowed}.");
    }
}
