using System.Data;
using Archive.Core;
using Archive.Store.Connections;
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
    /// <param name="history">
    /// A new one, where there are checkpoints to pass. Their faults come last, since the others name an entry exactly.
    /// </param>
    public static async Task<LedgerCheck> CompareAsync(Database database, HistoryCheck? history = null)
    {
        await using var connection = await database.ConnectAsync();
        await using var transaction = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        return await ProjectionComparison.RunAsync(connection, history ?? new([]));
    }

    /// <summary>Makes and seals the projections, in a transaction that holds both writers' locks.</summary>
    public static async Task<LedgerCheck> ReplaceAsync(NpgsqlConnection connection, HistoryCheck history)
    {
        await connection.ExecuteAsync(Migrations.ProjectionsScript);
        await Projector.ProjectAllAsync(connection, "archive", history);
        await SealAsync(connection);
        return new(history.Head, history.Fault ?? history.Mismatch);
    }

    /// <summary>
    /// Seals the projections if they match the events, in a transaction that holds both writers' locks.
    /// </summary>
    public static async Task<LedgerCheck> SealIfRightAsync(NpgsqlConnection connection)
    {
        var tables = string.Join(", ", Projector.Tables.Select(table => $"archive.{table}"));
        await connection.ExecuteAsync($"lock table {tables} in share row exclusive mode");
        var check = await ProjectionComparison.RunAsync(connection, new HistoryCheck([]));
        if (check.Fault is null)
            await SealAsync(connection);

        return check;
    }

    /// <summary>
    /// True when the trigger that refuses updates and deletes exists, even if it has been turned off.
    /// </summary>
    public static async Task<bool> HasLedgerTriggerAsync(NpgsqlConnection connection) =>
        await connection.ScalarAsync(LedgerTrigger) is not null;

    /// <summary>False when the trigger that refuses updates and deletes has been dropped or turned off.</summary>
    public static async Task<bool> IsGuardedAsync(Database database)
    {
        await using var connection = await database.ConnectAsync();
        return await connection.ScalarAsync($"{LedgerTrigger} and tgenabled in ('O', 'A')") is not null;
    }

    /// <summary>Vouches for the projections as they are.</summary>
    public static async Task SealAsync(NpgsqlConnection connection)
    {
        await connection.ExecuteAsync(Migrations.SealScript);
        await connection.ExecuteAsync("insert into archive.projection_seal values ($1)", Random.Shared.NextInt64());
    }
}
