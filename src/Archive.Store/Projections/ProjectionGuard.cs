using Archive.Core;
using Archive.Store.Connections;
using Npgsql;

namespace Archive.Store.Projections;

/// <summary>Keeps readers and writers off projections that do not describe the events.</summary>
internal static class ProjectionGuard
{
    /// <summary>The ledger's state, with the projections mended first if need be. The caller holds no lock.</summary>
    /// <exception cref="InvalidDataException">
    /// The projections contradict the events, or the events are damaged.
    /// </exception>
    public static async Task<LedgerState> SoundStateAsync(NpgsqlConnection connection)
    {
        var state = await LedgerState.ReadAsync(connection);
        if (state.IsSound)
            return state;

        // A restore from a dump creates the triggers last, and must not be disturbed before then.
        if (!await ProjectionMaintenance.HasLedgerTriggerAsync(connection))
            throw new InvalidDataException("The database is being restored, or its triggers have been dropped.");

        if (await MendAsync(connection) is { } fault)
            throw new InvalidDataException(fault.ToString());

        return await RequireSoundAsync(connection);
    }

    /// <summary>The ledger's state, for a caller that holds a lock and so cannot wait for a repair.</summary>
    /// <exception cref="InvalidDataException">The projections cannot be trusted.</exception>
    public static async Task<LedgerState> RequireSoundAsync(NpgsqlConnection connection)
    {
        var state = await LedgerState.ReadAsync(connection);
        if (!state.IsSound)
            throw new InvalidDataException("The projections were changed during this command, so nothing was stored.");

        return state;
    }

    /// <summary>
    /// Brings the projections up to date after a migration. It reports no fault, since a damaged archive must still
    /// open, so that it can be audited.
    /// </summary>
    public static Task MendAfterMigrationAsync(NpgsqlConnection connection) => MendAsync(connection, isUpgrade: true);

    /// <summary>
    /// Makes projections that lag again, and seals those that prove right. Any that contradict the events are left as
    /// they are, since they may be all that shows a changed or removed entry.
    /// </summary>
    /// <returns>What stands in the way; null once the projections are sound.</returns>
    private static async Task<LedgerFault?> MendAsync(NpgsqlConnection connection, bool isUpgrade = false)
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.LockAsync(AdvisoryLock.Releases);
        await connection.LockAsync(AdvisoryLock.Ledger);
        var state = await LedgerState.ReadAsync(connection);
        if (state.IsSound)
            return null;

        var check = state.ProjectionsLag
            ? await ProjectionMaintenance.ReplaceAsync(connection, new HistoryCheck([]))
            : await ProjectionMaintenance.SealIfRightAsync(connection);
        if (check.Fault is not null)
        {
            // Events that an earlier release damaged can be neither compared nor projected past the fault. Its own
            // projections are then all that there is, and refusing them would put every value out of reach for good.
            var areEventsDamaged = check.Head.Position < state.LastEvent;
            if (!isUpgrade || !areEventsDamaged || state.Head.Position != state.LastEvent)
                return check.Fault;

            await ProjectionMaintenance.SealAsync(connection);
        }

        await transaction.CommitAsync();
        return null;
    }
}
