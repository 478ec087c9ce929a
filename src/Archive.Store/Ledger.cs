using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Jobs;
using Archive.Store.Projections;
using Archive.Store.Reading;
using Archive.Store.Writing;
using NodaTime;
using Npgsql;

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

    /// <summary>Opens the database, and brings the projections up to date after a migration.</summary>
    public static async Task<Ledger> OpenAsync(string? address, string home, IClock clock, Action<string> inform)
    {
        var database = await Database.OpenAsync(address, home, inform);
        if (database.WasMigrated)
        {
            await using var connection = await database.ConnectAsync();
            await ProjectionGuard.MendAfterMigrationAsync(connection);
        }

        return new(database, clock);
    }

    /// <summary>
    /// Appends what <paramref name="decide"/> returns. It runs under the ledger's lock with <see cref="Cache"/> at the
    /// head, so what it sees in a <see cref="RecordBook"/> cannot change before the commit.
    /// </summary>
    /// <param name="epoch">The cache's, noted before anything that the decision rests on was read.</param>
    /// <exception cref="ServiceUnavailableException">The database no longer holds what was read.</exception>
    public async Task<IReadOnlyList<SealedEntry>> AppendAsync(
        int epoch,
        Func<IEnumerable<LedgerEvent>> decide,
        string actor = ""
    )
    {
        var entries = await Writer.AppendAsync(DecideAtHeadAsync, actor);
        await Cache.AcceptAsync(entries);
        return entries;

        async Task<IEnumerable<LedgerEvent>> DecideAtHeadAsync(NpgsqlConnection connection, LedgerState state)
        {
            await Cache.CatchUpAsync(connection, state);
            if (Cache.Epoch != epoch)
                throw Outages.LedgerReplaced();

            return decide();
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_writer.IsValueCreated)
            await Writer.DisposeAsync();
        Cache.Dispose();
        await database.DisposeAsync();
    }
}
