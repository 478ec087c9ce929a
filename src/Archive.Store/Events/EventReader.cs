using Archive.Core;
using Archive.Store.Connections;
using Npgsql;

namespace Archive.Store.Events;

/// <summary>An entry's bytes, and the position at which the database holds them.</summary>
internal sealed record RawEntry(long Position, byte[] Bytes);

/// <summary>Reads the events themselves, with plain SQL.</summary>
internal static class EventReader
{
    /// <summary>The condition for releases and retractions. Every other entry belongs to an experiment.</summary>
    public const string IsAboutData = "e.kind in (1, 2)";

    private const int PageLength = 2000;
    private const long PageBytes = 32 << 20;

    /// <summary>The position of the last entry; 0 for an empty ledger.</summary>
    public static async Task<long> HeadAsync(this NpgsqlConnection connection)
    {
        const string Select = $"select max(version) from archive.mt_events where stream_id = '{MartenEvents.Stream}'";
        return (long?)await connection.ScalarAsync(Select) ?? 0;
    }

    /// <summary>Null where the ledger has no such position.</summary>
    public static async Task<byte[]?> BytesAtAsync(this NpgsqlConnection connection, long position)
    {
        const string Select =
            $"select bdata from archive.mt_events where stream_id = '{MartenEvents.Stream}' and version = $1";
        return (byte[]?)await connection.ScalarAsync(Select, position);
    }

    /// <summary>
    /// Every stored entry after one position and up to another, in pages of bounded size. The connection is free
    /// between pages.
    /// </summary>
    public static async IAsyncEnumerable<IReadOnlyList<RawEntry>> PagesAsync(
        this NpgsqlConnection connection,
        long after = 0,
        long upTo = long.MaxValue
    )
    {
        var sql = $"""
            select version, bytes from (
                select version, bytes, sum(length(bytes)) over (order by version) - length(bytes) as before
                from (
                    select version, coalesce(bdata, '') as bytes from archive.mt_events
                    where stream_id = '{MartenEvents.Stream}' and version > $1 and version <= $2
                    order by version limit {PageLength}
                ) page
            ) sized where before < {PageBytes} order by version
            """;
        while (true)
        {
            var page = await connection.ListAsync(ReadRawEntry, sql, after, upTo);
            if (page.Count == 0)
                yield break;

            yield return page;
            after = page[^1].Position;
        }
    }

    /// <summary>
    /// The entries that the projection archive.entries (as <c>e</c>) selects by a condition, in ledger order.
    /// </summary>
    public static Task ForEachEntryAsync(
        this NpgsqlConnection connection,
        Action<Entry> take,
        string condition,
        params object[] arguments
    )
    {
        var sql = $"""
            select m.bdata from archive.entries e
            join archive.mt_events m on m.stream_id = '{MartenEvents.Stream}' and m.version = e.position
            where {condition} order by e.position
            """;
        return connection.ForEachAsync(row => take(Entry.Read(row.GetByteArray(0))), sql, arguments);
    }

    private static RawEntry ReadRawEntry(NpgsqlDataReader row) => new(row.GetInt64(0), row.GetByteArray(1));
}
