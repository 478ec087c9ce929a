using Archive.Core;

namespace Archive.UseCases.Sessions;

/// <summary>The archive as the ledger stood at one position: what every use case that only reads is given.</summary>
internal sealed class LedgerView
{
    private readonly long? _at;

    // True where the session has already read up to the position, so that the database need not be asked again.
    private readonly bool _isReached;

    public LedgerView(Session session, long? at, bool isReached)
    {
        Session = session;
        _at = at;
        _isReached = isReached;
    }

    public Session Session { get; }

    /// <summary>The same view, whose work reports elsewhere.</summary>
    public LedgerView With(Feedback feedback) => new(Session.With(feedback), _at, _isReached);

    /// <exception cref="RefusalException">The ledger has no such position.</exception>
    public async ValueTask<long> PositionAsync() => _isReached ? _at!.Value : await Session.PositionAsync(_at);

    /// <summary>A view that stays where this one is now, for several reads that must agree.</summary>
    public async ValueTask<LedgerView> PinAsync() =>
        _isReached ? this : new(Session, await PositionAsync(), isReached: true);

    /// <inheritdoc cref="Session.DataAsync"/>
    public Task<InformationSet> DataAsync(IReadOnlyList<string> series, string? dataset = null, Moment? asOf = null) =>
        _isReached ? Session.Ledger.Cache.EverythingAsync(_at!.Value) : Session.DataAsync(series, dataset, _at, asOf);
}
