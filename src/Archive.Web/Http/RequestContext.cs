using Archive.UseCases.Sessions;
using Archive.Web.Safety;
using Microsoft.AspNetCore.Http.Features;

namespace Archive.Web.Http;

/// <summary>One admitted request, with the archive at the one position from which all of it is answered.</summary>
/// <param name="Actor">The name of the token that allowed it; empty where none was needed.</param>
internal sealed record RequestContext(
    HttpRequest Http,
    RouteEndpoint Endpoint,
    Session Session,
    RequestLimits Limits,
    string Actor,
    HistoryMark Mark
)
{
    public long Position => Mark.Position;

    public LedgerView Ledger => Session.At(Mark);

    public CancellationToken Aborted => Http.HttpContext.RequestAborted;

    public static RequestContext Of(HttpContext context) => context.Features.GetRequiredFeature<RequestContext>();

    public static ValueTask<RequestContext?> BindAsync(HttpContext context) => new(Of(context));

    /// <summary>Runs a long job within the limits. It is given up at its next step once the client has gone.</summary>
    public Task<T> RunLongAsync<T>(Func<LedgerView, Task<T>> job) =>
        Limits.RunLongAsync(() => job(Ledger.With(new CancellingFeedback(Aborted))));

    private sealed class CancellingFeedback(CancellationToken aborted) : Feedback
    {
        public override Task TrackAsync(string label, Func<Action<long, long>, Task> work) =>
            work((_, _) => aborted.ThrowIfCancellationRequested());
    }
}
