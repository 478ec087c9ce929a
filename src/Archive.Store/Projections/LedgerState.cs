using Archive.Core;
using Archive.Store.Connections;
using Npgsql;

namespace Archive.Store.Projections;

/// <summary>A position with the hash of its entry, which together name one history up to there.</summary>
internal sealed record LedgerMark(long Position, Digest Hash)
{
    public static LedgerMark Start { get; } = new(0, default);

    /// <summary>As the projections have it. Null where they have no such position.</summary>
    public static async Task<LedgerMark?> ReadAsync(NpgsqlConnection connection, long position)
    {
        if (position == 0)
            return Start;

        var hash = await connection.ScalarAsync("select hash from archive.entries where position = $1", position);
        return hash is byte[] bytes ? new(position, Digest.FromBytes(bytes)) : null;
    }
}

/// <summary>Where the events end, and whether the projections can be trusted to describe them.</summary>
/// <param name="Head">The last entry that has been projected.</param>
/// <param name="Seal">
/// Changes each time that the projections are sealed. Null once anything else has changed them.
/// </param>
internal sealed record LedgerState(long LastEvent, LedgerMark Head, long? Seal)
{
    public bool IsSound => Seal is not null && Head.Position == LastEvent;

    public bool ProjectionsLag => Head.Position < LastEvent;

    public static async Task<LedgerState> ReadAsync(NpgsqlConnection connection)
    {
        LedgerState? state = null;
        await connection.ForEachAsync(row => state = Read(row), "select * from archive.ledger_state()");
        return state!;
    }

    private static LedgerState Read(NpgsqlDataReader row)
    {
        var head = row.IsDBNull(1) ? LedgerMark.Start : new(row.GetInt64(1), Digest.FromBytes(row.GetByteArray(2)));
        long? seal = row.IsDBNull(3) ? null : row.GetInt64(3);
        return new(row.GetInt64(0), head, seal);
    }
}
