using Archive.Store.Connections;
using NodaTime;
using Npgsql;

namespace Archive.Store.Jobs;

/// <param name="Model">The model or analysis that crashed; null where the whole origin's job failed.</param>
internal sealed record ParkedJob(string Experiment, Instant Origin, string? Model, string Reason, Instant ParkedAt);

/// <summary>What the workers of one archive know of each other.</summary>
/// <param name="RelayLag">Entries appended since the last that the relay has read.</param>
internal sealed record WorkerStatus(int Workers, bool HasRelay, long RelayLag);

/// <summary>
/// What workers share besides the ledger. None of it is a record: the work owed is always derived from the ledger
/// itself.
/// </summary>
internal sealed class JobBoard(Database database)
{
    public const string RelayName = "relay";

    public async Task<string> IdentityAsync()
    {
        await using var connection = await database.ConnectAsync();
        return (string)(await connection.ScalarAsync("select id from archive.identity"))!;
    }

    public async Task<WorkerStatus> WorkerStatusAsync()
    {
        var sql = $"""
            select
                count(*) filter (where objid = {(int)AdvisoryLock.Workers})::int,
                count(*) filter (where objid = {(int)AdvisoryLock.Relay})::int,
                (select count(*) from archive.mt_events where seq_id > coalesce(
                    (select max(last_seq_id) from archive.mt_event_progression where name like '{RelayName}:%'), 0))
            from pg_locks
            where locktype = 'advisory' and granted and classid = 0
                and database = (select oid from pg_database where datname = current_database())
            """;
        await using var connection = await database.ConnectAsync();
        var rows = await connection.ListAsync(ReadWorkerStatus, sql);
        return rows.Single();
    }

    /// <param name="model">Null for all the work of that origin.</param>
    public async Task ParkAsync(string experiment, Instant origin, string? model, string reason)
    {
        await using var connection = await database.ConnectAsync();
        await connection.ExecuteAsync(
            """
            insert into archive.parked_jobs (experiment, origin, model, reason) values ($1, $2, $3, $4)
            on conflict (experiment, origin, model) do update set reason = excluded.reason, parked_at = now()
            """,
            experiment,
            origin,
            model ?? "",
            reason.Replace('\0', ' ')
        );
    }

    /// <summary>The parked jobs of one experiment, or of all for null.</summary>
    public async Task<List<ParkedJob>> ParkedAsync(string? experiment)
    {
        await using var connection = await database.ConnectAsync();
        return await connection.ListAsync(
            ReadParkedJob,
            """
            select experiment, origin, nullif(model, ''), reason, parked_at from archive.parked_jobs
            where $1 in ('', experiment) order by experiment, origin, model
            """,
            experiment ?? ""
        );
    }

    /// <summary>Lets an experiment's parked jobs be planned again, except those of some models.</summary>
    public async Task UnparkAsync(string experiment, IEnumerable<string> exceptModels)
    {
        await using var connection = await database.ConnectAsync();
        await connection.ExecuteAsync(
            "delete from archive.parked_jobs where experiment = $1 and model <> all($2)",
            experiment,
            exceptModels.ToArray()
        );
    }

    private static WorkerStatus ReadWorkerStatus(NpgsqlDataReader row) =>
        new(Workers: row.GetInt32(0), HasRelay: row.GetInt32(1) > 0, RelayLag: row.GetInt64(2));

    private static ParkedJob ReadParkedJob(NpgsqlDataReader row)
    {
        var model = row.IsDBNull(2) ? null : row.GetString(2);
        return new(row.GetString(0), row.GetInstant(1), model, row.GetString(3), row.GetInstant(4));
    }
}
