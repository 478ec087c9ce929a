using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;
using Archive.Store.Projections;
using Marten;
using Marten.Services;
using NodaTime;
using Npgsql;

namespace Archive.Store.Writing;

/// <summary>
/// Appends to the ledger through Marten. Events and their projections are committed together or not at all.
/// </summary>
internal sealed class LedgerWriter : IAsyncDisposable
{
    private const int EventsPerSave = 2000;

    private readonly Database _database;
    private readonly IClock _clock;
    private readonly Task<DocumentStore> _marten;

    public LedgerWriter(Database database, IClock clock)
    {
        _database = database;
        _clock = clock;
        // Marten takes a while to set itself up, which it can do while the caller reads its files or fits its models.
        _marten = Task.Run(() => DocumentStore.For(options => MartenEvents.Configure(options, database.Full)));
    }

    public bool HasCommitted { get; private set; }

    /// <summary>
    /// Locks the ledger, asks <paramref name="decide"/> for the events that are to follow the head it is shown, and
    /// commits them.
    /// </summary>
    public async Task<IReadOnlyList<SealedEntry>> AppendAsync(
        Func<NpgsqlConnection, LedgerState, Task<IEnumerable<LedgerEvent>>> decide,
        string actor = ""
    )
    {
        await using var connection = await _database.Full.OpenConnectionAsync();
        await ProjectionGuard.SoundStateAsync(connection);
        await using var transaction = await connection.BeginTransactionAsync();
        return await CommitAsync(transaction, state => decide(connection, state), actor);
    }

    /// <summary>
    /// As <see cref="AppendAsync"/>, as the end of a transaction that the caller began on a connection of
    /// <see cref="Database.Full"/>.
    /// </summary>
    public async Task<IReadOnlyList<SealedEntry>> CommitAsync(
        NpgsqlTransaction transaction,
        Func<LedgerState, Task<IEnumerable<LedgerEvent>>> decide,
        string actor
    )
    {
        await _marten;
        var (state, head) = await LockAsync(transaction.Connection!);
        var entries = new List<SealedEntry>();
        var events = await decide(state);
        var now = _clock.GetCurrentInstant();
        foreach (var happened in events)
        {
            var entry = head.Seal(happened, now, actor);
            entries.Add(entry);
            head = entry.AsHead;
        }

        await WriteAsync(transaction, entries);
        await transaction.CommitAsync();
        HasCommitted |= entries.Count > 0;
        return entries;
    }

    /// <summary>
    /// Takes the ledger's lock for the rest of the transaction, and reads the head from its own event.
    /// </summary>
    /// <exception cref="InvalidDataException">The projections do not end with that event.</exception>
    public static async Task<(LedgerState State, ChainHead Head)> LockAsync(NpgsqlConnection connection)
    {
        await connection.LockAsync(AdvisoryLock.Ledger);
        var state = await ProjectionGuard.RequireSoundAsync(connection);
        if (state.LastEvent == 0)
            return (state, ChainHead.Start);

        var bytes = await connection.BytesAtAsync(state.LastEvent) ?? [];
        var last = SealedEntry.Read(bytes);
        if (last.Hash != state.Head.Hash)
            throw new InvalidDataException($"Entry {state.LastEvent} no longer has the hash that it was written with.");

        return (state, last.AsHead);
    }

    /// <summary>
    /// Writes entries that continue the chain, under the lock of <see cref="LockAsync"/>, without committing.
    /// </summary>
    public async Task WriteAsync(NpgsqlTransaction transaction, IReadOnlyList<SealedEntry> entries)
    {
        var store = await _marten;
        foreach (var batch in entries.Chunk(EventsPerSave))
        {
            var options = SessionOptions.ForTransaction(transaction);
            options.Timeout = 0;
            var events = batch.Select(item => (object)MartenEvents.Wrap(item.Entry.Event.Kind, item.Bytes));
            await using var session = store.LightweightSession(options);
            session.Events.Append(MartenEvents.Stream, expectedVersion: batch[^1].Entry.Position, events);
            await session.SaveChangesAsync();
        }

        if (entries.Count > 0)
            await Projector.ProjectAsync(transaction.Connection!, entries);
    }

    public async ValueTask DisposeAsync()
    {
        var store = await _marten;
        await store.DisposeAsync();
    }
}
