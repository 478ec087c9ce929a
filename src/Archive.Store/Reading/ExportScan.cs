using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;
using NodaTime;
using Npgsql;

namespace Archive.Store.Reading;

/// <summary>The reads that an export makes, on one connection.</summary>
internal sealed class ExportScan : IAsyncDisposable
{
    private readonly NpgsqlConnection _connection;

    private ExportScan(NpgsqlConnection connection) => _connection = connection;

    public static async Task<ExportScan> OpenAsync(Database database, CancellationToken cancel) =>
        new(await database.ConnectAsync(cancel));

    /// <summary>The last position that the ledger claims to have, which outlives the removal of an entry.</summary>
    public Task<long> ClaimedHeadAsync() => _connection.ClaimedHeadAsync();

    /// <summary>The entries up to the head, or to the first fault that the check finds.</summary>
    public IAsyncEnumerable<IReadOnlyList<SealedEntry>> SoundPagesAsync(HistoryCheck check, long head) =>
        _connection.SoundPagesAsync(check, head);

    /// <summary>Shows an experiment's own entries, in ledger order.</summary>
    public Task ForEachEntryOfAsync(string experiment, long head, Action<Entry> take) =>
        _connection.ForEachEntryAsync(
            take,
            $"e.subject = $1 and e.position <= $2 and e.kind > {(int)EventKind.ReleaseRetracted}",
            experiment,
            head
        );

    public Task<List<string>> DatasetsAsync() =>
        _connection.ListAsync(row => row.GetString(0), "select name from archive.datasets");

    /// <inheritdoc cref="ReleaseSelection.PositionsAsync"/>
    public Task<List<long>> ReleasePositionsAsync(
        long head,
        string dataset,
        Func<string, Instant?> neededUpTo,
        bool needsZone
    ) => ReleaseSelection.PositionsAsync(_connection, head, dataset, neededUpTo, needsZone);

    public ValueTask DisposeAsync() => _connection.DisposeAsync();
}
