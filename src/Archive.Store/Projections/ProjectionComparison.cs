using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;
using Npgsql;

namespace Archive.Store.Projections;

/// <summary>
/// Projects the events into temporary tables, and finds the first entry at which the real ones differ.
/// </summary>
internal static class ProjectionComparison
{
    /// <summary>Runs within the caller's transaction, at whose end the temporary tables go.</summary>
    public static async Task<LedgerCheck> RunAsync(NpgsqlConnection connection, HistoryCheck history)
    {
        foreach (var table in Projector.Tables)
            await connection.ExecuteAsync($"create temporary table {table} (like archive.{table}) on commit drop");

        await connection.ExecuteAsync("create index on pg_temp.releases (dataset, number)");
        await Projector.ProjectAllAsync(connection, "pg_temp", history);
        if (history.Fault is { } fault)
            return new(history.Head, await BlameAsync(connection, history.Head, fault));

        var difference = await FirstDifferenceAsync(connection, history.Head);
        return new(history.Head, difference ?? history.Mismatch);
    }

    /// <summary>
    /// A broken link could be either entry's fault, and is laid on the earlier. The hash that was projected when that
    /// one was written can clear it.
    /// </summary>
    private static async Task<LedgerFault> BlameAsync(NpgsqlConnection connection, ChainHead head, LedgerFault fault)
    {
        if (fault.Position != head.Position)
            return fault;

        const string Select = "select 1 from archive.entries where position = $1 and hash = $2";
        var isAsWritten = await connection.ScalarAsync(Select, head.Position, head.Hash.ToBytes()) is not null;
        return isAsWritten ? new(head.Position + 1, $"It does not name the hash of entry {head.Position}.") : fault;
    }

    private static async Task<LedgerFault?> FirstDifferenceAsync(NpgsqlConnection connection, ChainHead head)
    {
        List<LedgerFault?> faults =
        [
            await FindRemovedAsync(connection, head),
            await FindRehashedAsync(connection),
            await FindMislabelledAsync(connection),
        ];
        foreach (var table in Projector.Tables)
            faults.Add(await FindDifferingRowAsync(connection, table));

        return faults.OfType<LedgerFault>().MinBy(fault => fault.Position);
    }

    private static Task<LedgerFault?> FindRemovedAsync(NpgsqlConnection connection, ChainHead head)
    {
        const string Select = "select position from archive.entries where position = $1";
        return FindAsync(connection, "It is gone: the ledger has been cut short.", Select, head.Position + 1);
    }

    private static Task<LedgerFault?> FindRehashedAsync(NpgsqlConnection connection)
    {
        const string Problem =
            "Its hash is not the one noted when it was written: "
            + "either the entry or the projection 'entries' has been changed.";
        const string Select = """
            select min(e.position) from archive.entries e join pg_temp.entries t using (position) where e.hash <> t.hash
            """;
        return FindAsync(connection, Problem, Select);
    }

    private static Task<LedgerFault?> FindMislabelledAsync(NpgsqlConnection connection)
    {
        const string Problem = "Its row in the table of events is labelled as something that it is not.";
        const string Select = $$"""
            select min(m.version) from archive.mt_events m left join pg_temp.entries e on e.position = m.version
            where ({{MartenEvents.IsTombstone}}) is not true
                and (m.stream_id is distinct from '{{MartenEvents.Stream}}' or e.position is null or m.is_archived
                    or m.data <> '{}' or m.type is distinct from ($1)[e.kind])
            """;
        object namesByKind = Enum.GetValues<EventKind>().Select(kind => kind.StoredName()).ToArray();
        return FindAsync(connection, Problem, Select, namesByKind);
    }

    private static Task<LedgerFault?> FindDifferingRowAsync(NpgsqlConnection connection, string table)
    {
        var problem =
            $"The projection '{table}' does not match it. If the events are sound, 'archive rebuild' mends this.";
        var sql = $"""
            select min(position) from (
                (table archive.{table} except all table pg_temp.{table})
                union all (table pg_temp.{table} except all table archive.{table})
            ) differences
            """;
        return FindAsync(connection, problem, sql);
    }

    /// <summary>That problem at the position which the query gives; null where it gives none.</summary>
    private static async Task<LedgerFault?> FindAsync(
        NpgsqlConnection connection,
        string problem,
        string sql,
        params object[] arguments
    )
    {
        var position = (long?)await connection.ScalarAsync(sql, arguments);
        return position is null ? null : new(position.Value, problem);
    }
}
