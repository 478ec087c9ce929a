using Archive.Store.Connections;
using Npgsql;

namespace Archive.Store.Jobs;

/// <summary>A worker's place among an archive's workers: a connection that holds its locks, which the database frees however the worker ends.</summary>
internal sealed class WorkerLease : IAsyncDisposable
{
    private readonly NpgsqlConnection _connection;

    private WorkerLease(NpgsqlConnection connection) => _connection = connection;

    public static async Task<WorkerLease> TakeAsync(Database database, CancellationToken cancel)
    {
        // Outside the pool, so that closing it frees the locks.
        var seat = new WorkerLease(
            new(
                new NpgsqlConnectionStringBuilder(database.ConnectionString)
                {
                    Pooling = false,
                    CommandTimeout = 30,
                }.ConnectionString
            )
        );
        try
        {
            await seat._connection.OpenAsync(cancel);
            // A worker whose machine is cut off gives up its locks within a minute, not after the usual two hours.
            await seat._connection.ExecuteAsync("set idle_session_timeout = '60s'");
            await seat._connection.ExecuteAsync("select pg_advisory_lock_shared($1)", (long)AdvisoryLock.Workers);
            return seat;
        }
        catch
        {
            await seat.DisposeAsync();
            throw;
        }
    }

    /// <summary>Takes the relay if no one has it. True while this seat has it; it throws once the seat is lost.</summary>
    public async Task<bool> HoldRelayAsync() =>
        await _connection.ScalarAsync("select pg_try_advisory_lock($1)", (long)AdvisoryLock.Relay) is true;

    public ValueTask DisposeAsync() => _connection.DisposeAsync();
}
