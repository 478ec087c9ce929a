using Archive.Store.Connections;
using Npgsql;

namespace Archive.Store.Jobs;

/// <summary>
/// Shows that a worker is running: a connection that holds its locks, which the database frees however the worker ends.
/// </summary>
internal sealed class WorkerLease : IAsyncDisposable
{
    private readonly NpgsqlConnection _connection;

    private WorkerLease(NpgsqlConnection connection) => _connection = connection;

    public static async Task<WorkerLease> TakeAsync(Database database, CancellationToken cancel)
    {
        // Outside the pool, so that closing it frees the locks.
        var settings = new NpgsqlConnectionStringBuilder(database.ConnectionString)
        {
            Pooling = false,
            CommandTimeout = 30,
        };
        var connection = new NpgsqlConnection(settings.ConnectionString);
        try
        {
            await connection.OpenAsync(cancel);

            // A worker whose machine is cut off gives up its locks within a minute, not after the usual two hours.
            await connection.ExecuteAsync("set idle_session_timeout = '60s'");
            await connection.ExecuteAsync("select pg_advisory_lock_shared($1)", (long)AdvisoryLock.Workers);
            return new(connection);
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>
    /// Takes the relay if no one has it. True while this worker has it; it throws once the lease is lost.
    /// </summary>
    public async Task<bool> HoldRelayAsync() =>
        await _connection.ScalarAsync("select pg_try_advisory_lock($1)", (long)AdvisoryLock.Relay) is true;

    /// <summary>The last number that Marten has given an event. It falls only when the database is restored.</summary>
    public async Task<long> LastSequenceAsync() =>
        (long)(await _connection.ScalarAsync("select last_value from archive.mt_events_sequence"))!;

    public ValueTask DisposeAsync() => _connection.DisposeAsync();
}
