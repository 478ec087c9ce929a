using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Jobs;
using Archive.Store.Reading;
using Archive.Store.Writing;
using NodaTime;

namespace Archive.Store;

/// <summary>One process's access to an archive's ledger.</summary>
internal sealed class Ledger(Database database, IClock clock) : IAsyncDisposable
{
    private readonly Lazy<LedgerWriter> _writer = new(() => new LedgerWriter(database, clock));
    private readonly Lazy<LedgerTree> _tree = new(() => new LedgerTree(database));

    public Database Database => database;

    public LedgerCache Cache { get; } = new(database);

    public Catalogue Catalogue { get; } = new(database);

    public LedgerTree Tree => _tree.Value;

    public JobBoard Jobs { get; } = new(database);

    /// <summary>Set up on first use, so that reading never loads Marten.</summary>
    public LedgerWriter Writer => _writer.Value;

    /// <summary>True once this process has committed an entry.</summary>
    public bool HasAppended => _writer.IsValueCreated && Writer.HasCommitted;

    public Instant Now => clock.GetCurrentInstant();

    /// <summary>
    /// Appends what <paramref name="decide"/> returns. It runs under the ledger's lock with <see cref="Cache"/> at the head,
    /// so what it sees in a <see cref="RecordBook"/> cannot change before the commit.
    /// </summary>
    public async Task<IReadOnlyList<SealedEntry>> AppendAsync(Func<IEnumerable<LedgerEvent>> decide, string actor = "")
    {
        var entries = await Writer.AppendAsync(async (connection, head) =>
        {
            await Cache.CatchUpAsync(connection, head);
            return decide();
        }, actor);
        await Cache.AcceptAsync(entries);
        return entries;
    }

    public async ValueTask DisposeAsync()
    {
        if (_writer.IsValueCreated)
            await Writer.DisposeAsync();
        Cache.Dispose();
        await database.DisposeAsync();
    }
}
