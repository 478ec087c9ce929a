using System.Data;
using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;
using Npgsql;

namespace Archive.Store.Projections;

/// <summary>What a walk over the whole ledger found.</summary>
/// <param name="Head">The last sound entry.</param>
/// <param name="Fault">The first entry that is not sound; null when all are.</param>
internal sealed record LedgerCheck(ChainHead Head, LedgerFault? Fault);

/// <summary>Derives the projections again from the events alone, checking the events on the way.</summary>
internal static class ProjectionMaintenance
{
    private const string LedgerTrigger =
        "select 1 from pg_trigger where tgrelid = 'archive.mt_events'::regclass and tgname = 'ledger_only_grows'";

    /// <summary>Replaces the projections. With a fault in the events, nothing changes.</summary>
    /// <param name="history">A new one, where there are checkpoints to pass.</param>
    public static async Task<LedgerCheck> RebuildAsync(Database database, HistoryCheck? history = null)
    {
        await using var connection = await database.ConnectAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.LockAsync(AdvisoryLock.Releases);
        await connection.LockAsync(AdvisoryLock.Ledger);
        var check = await ReplaceAsync(connection, history ?? new([]));
        if (check.Fault is null)
            await transaction.CommitAsync();

        return check;
    }

    /// <summary>Compares the projections with the events, in one snapshot.</summary>
    /// <param name="history">A new one, where there are checkpoints to pass. Their faults come last, since the others name an entry exactly.</param>
    public static async Task<LedgerCheck> CompareAsync(Database database, HistoryCheck? history = null)
    {
        await using var connection = await database.ConnectAsync();
        await using var transaction = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        return await CompareAsync(connection, history ?? new([]));
    }

    /// <summary>Makes and seals the projections, in a transaction that holds both writers' locks.</summary>
    public static async Task<LedgerCheck> ReplaceAsync(NpgsqlConnection connection, HistoryCheck history)
    {
        await connection.ExecuteAsync(Migrations.ProjectionsScript);
        await ProjectAllAsync(connection, "archive", history);
        await SealAsync(connection);
        return new(history.Head, history.Fault ?? history.Mismatch);
    }

    /// <summary>Seals the projections if they match the events, in a transaction that holds both writers' locks.</summary>
    public static async Task<LedgerCheck> SealIfRightAsync(NpgsqlConnection connection)
    {
        var tables = string.Join(", ", Projector.Tables.Select(table => $"archive.{table}"));
        await connection.ExecuteAsync($"lock table {tables} in share row exclusive mode");
        var check = await CompareAsync(connection, new HistoryCheck([]));
        if (check.Fault is null)
            await SealAsync(connection);

        return check;
    }

    /// <summary>True when the trigger that refuses updates and deletes exists, even if it has been turned off.</summary>
    public static async Task<bool> HasLedgerTriggerAsync(NpgsqlConnection connection) =>
        await connection.ScalarAsync(LedgerTrigger) is not null;

    /// <summary>False when the trigger that refuses updates and deletes has been dropped or turned off.</summary>
    public static async Task<bool> IsGuardedAsync(Database database)
    {
        await using var connection = await database.ConnectAsync();
        return await connection.ScalarAsync($"{LedgerTrigger} and tgenabled in ('O', 'A')") is not null;
    }

    private static async Task SealAsync(NpgsqlConnection connection)
    {
        await connection.ExecuteAsync(Migrations.SealScript);
        await connection.ExecuteAsync("insert into archive.projection_seal values ($1)", Random.Shared.NextInt64());
    }

    private static async Task<LedgerCheck> CompareAsync(NpgsqlConnection connection, HistoryCheck history)
    {
        foreach (var table in Projector.Tables)
            await connection.ExecuteAsync($"create temporary table {table} (like archive.{table}) on commit drop");

        await connection.ExecuteAsync("create index on pg_temp.releases (dataset, number)");
        await ProjectAllAsync(connection, "pg_temp", history);
        if (history.Fault is { } fault)
            return new(history.Head, await NarrowAsync(connection, history.Head, fault));

        var difference = await DifferenceAsync(connection, history.Head);
        return new(history.Head, difference ?? history.Mismatch);
    }

    /// <summary>
    /// A broken link could be either entry's fault, and is laid on the earlier. The hash that was projected when that one was written can clear it.
    /// </summary>
    private static async Task<LedgerFault> NarrowAsync(
        NpgsqlConnection connection,
        ChainHead head,
        LedgerFault fault
    ) =>
        fault.Position == head.Position
        && await connection.ScalarAsync(
            "select 1 from archive.entries where position = $1 and hash = $2",
            head.Position,
            head.Hash.ToBytes()
        )
            is not null
            ? new(head.Position + 1, $"It does not name the hash of entry {head.Position}.")
            : fault;

    private static async Task<LedgerFault?> DifferenceAsync(NpgsqlConnection connection, ChainHead head)
    {
        var faults = new List<LedgerFault>();
        if (
            await connection.ScalarAsync("select 1 from archive.entries where position = $1", head.Position + 1)
            is not null
        )
            faults.Add(new(head.Position + 1, "It is gone: the ledger has been cut short."));
        if (
            await connection.ScalarAsync(
                "select min(e.position) from archive.entries e join pg_temp.entries t using (position) where e.hash <> t.hash"
            )
            is long rehashed
        )
            faults.Add(
                new(
                    rehashed,
                    "Its hash is not the one noted when it was written: either the entry or the projection 'entries' has been changed."
                )
            );
        if (
            await connection.ScalarAsync(
                "select min(m.version) from archive.mt_events m left join pg_temp.entries e on e.position = m.version "
                    + $"where m.stream_id is distinct from '{MartenEvents.Stream}' or e.position is null or m.is_archived or m.data <> '{{}}' or m.type is distinct from ($1)[e.kind]",
                (object)Enum.GetValues<EventKind>().Select(kind => kind.StoredName()).ToArray()
            )
            is long mislabelled
        )
            faults.Add(new(mislabelled, "Its row in the table of events is labelled as something that it is not."));
        foreach (var table in Projector.Tables)
        {
            if (
                await connection.ScalarAsync(
                    $"select min(position) from ((table archive.{table} except all table pg_temp.{table}) "
                        + $"union all (table pg_temp.{table} except all table archive.{table})) differences"
                )
                is long position
            )
                faults.Add(
                    new(
                        position,
                        $"The projection '{table}' does not match it. If the events are sound, 'archive rebuild' mends this."
                    )
                );
        }
        return faults.MinBy(fault => fault.Position);
    }

    private static async Task ProjectAllAsync(NpgsqlConnection connection, string schema, HistoryCheck history)
    {
        await foreach (var page in connection.SoundPagesAsync(history))
            await Projector.ProjectAsync(connection, page, schema);
    }
}
