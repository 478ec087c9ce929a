using System.Data;
using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;
using Archive.Store.Schema;
using Npgsql;

namespace Archive.Store.Projections;

/// <summary>What a walk over the whole ledger found.</summary>
/// <param name="Head">The last sound entry.</param>
/// <param name="Fault">The first entry that is not sound; null when all are.</param>
internal sealed record LedgerCheck(ChainHead Head, LedgerFault? Fault);

/// <summary>Derives the projections again from the events alone, checking the hash chain on the way.</summary>
internal static class ProjectionMaintenance
{
    /// <summary>Replaces the projections. With a fault in the chain, nothing changes.</summary>
    public static async Task<LedgerCheck> RebuildAsync(Database database)
    {
        await using var connection = await database.ConnectAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.LockAsync(AdvisoryLock.Releases);
        await connection.LockAsync(AdvisoryLock.Ledger);
        await connection.ExecuteAsync(Migrations.ProjectionsScript);
        var check = await ProjectAllAsync(connection, "archive", null);
        if (check.Fault is null)
            await transaction.CommitAsync();
        return check;
    }

    /// <summary>Compares the projections with the events, in one snapshot. <paramref name="take"/> is shown each sound entry.</summary>
    public static async Task<LedgerCheck> CompareAsync(Database database, Action<SealedEntry>? take = null)
    {
        await using var connection = await database.ConnectAsync();
        await using var transaction = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        foreach (var table in Projector.Tables)
            await connection.ExecuteAsync($"create temporary table {table} (like archive.{table}) on commit drop");
        var check = await ProjectAllAsync(connection, "pg_temp", take);
        if (check.Fault is not null)
            return check;

        var faults = new List<LedgerFault>();
        if ((long?)await connection.ScalarAsync("select greatest((select max(version) from archive.mt_streams), (select max(position) from archive.entries))") > check.Head.Position)
            return check with { Fault = new(check.Head.Position + 1, "It is gone: the ledger has been cut short.") };
        if (await connection.ScalarAsync("select min(m.version) from archive.mt_events m left join pg_temp.entries e on e.position = m.version "
                + $"where m.stream_id is distinct from '{MartenEvents.Stream}' or m.is_archived or m.type is distinct from ($1)[e.kind]",
                (object)Enum.GetValues<EventKind>().Select(kind => kind.StoredName()).ToArray()) is long mislabelled)
            faults.Add(new(mislabelled, "Its row in the table of events is labelled as something that it is not."));
        foreach (var table in Projector.Tables)
        {
            if (await connection.ScalarAsync($"select min(position) from ((table archive.{table} except all table pg_temp.{table}) "
                    + $"union all (table pg_temp.{table} except all table archive.{table})) differences") is long position)
                faults.Add(new(position, $"The projection '{table}' does not match it. If the events are sound, 'archive rebuild' mends this."));
        }
        return check with { Fault = faults.MinBy(fault => fault.Position) };
    }

    private static async Task<LedgerCheck> ProjectAllAsync(NpgsqlConnection connection, string schema, Action<SealedEntry>? take)
    {
        var chain = new ChainCheck();
        await foreach (var page in connection.PagesAsync(after: long.MinValue))
        {
            var sound = page.Select(raw => chain.Next(raw.Position, raw.Bytes)).TakeWhile(entry => entry is not null).OfType<SealedEntry>().ToList();
            if (take is not null)
                sound.ForEach(take);
            if (chain.Fault is not null)
                break;
            await Projector.ProjectAsync(connection, sound, schema);
        }
        return new(chain.Head, chain.Fault);
    }
}
