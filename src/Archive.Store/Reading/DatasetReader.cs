using System.Buffers.Binary;
using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;
using Npgsql;

namespace Archive.Store.Reading;

/// <summary>Loads datasets into memory.</summary>
internal static class DatasetReader
{
    /// <summary>The datasets as they stood at a position, which the ledger must have reached.</summary>
    /// <param name="datasets">Null for all. One that does not exist is left out.</param>
    /// <param name="series">The only series to load, by their names within a dataset; null for all.</param>
    /// <param name="asOf">Where given, the result serves only for questions as of then: what was recorded
    /// after the last release published by then is left out.</param>
    public static async Task<List<DatasetLog>> LoadAsync(
        NpgsqlConnection connection,
        long position,
        IEnumerable<string>? datasets,
        IEnumerable<string>? series = null,
        Moment? asOf = null
    )
    {
        var logs = new Dictionary<string, DatasetLog>(StringComparer.Ordinal);
        var wanted = datasets?.ToHashSet(StringComparer.Ordinal);
        await connection.ForEachAsync(
            row =>
            {
                if (wanted?.Contains(row.GetString(0)) != false)
                    logs[row.GetString(0)] = new DatasetLog(row.GetString(0), Instants.Zone(row.GetString(1)));
            },
            "select name, zone from archive.datasets where position <= $1",
            position
        );

        string[]? names = series is null ? null : [.. series];
        foreach (var log in logs.Values)
        {
            var last = asOf is not { } moment
                ? position
                : (long?)
                    await connection.ScalarAsync(
                        "select max(position) from archive.releases where dataset = $1 and position <= $2 and published <= $3",
                        log.Name,
                        position,
                        moment.In(log.Zone)
                    )
                    ?? 0;
            await (
                names is null
                    ? LoadWholeAsync(connection, position, last, log)
                    : LoadSeriesAsync(connection, position, last, log, names)
            );
        }
        return [.. logs.Values];
    }

    // A row costs several times what the few bytes of a statement do, on both sides. So a dataset comes in a row for each release, straight from the events.
    private static async Task LoadWholeAsync(NpgsqlConnection connection, long position, long last, DatasetLog log)
    {
        await LoadReleasesAsync(connection, position, log);
        await connection.ForEachAsync(
            row => log.Add(log.Header(row.GetInt32(0)), ReleaseRecorded.ReadSeries(new((byte[])row[1]))),
            $"""
            select r.number, substring(m.bdata from r.series_from) from archive.releases r join archive.mt_events m on m.stream_id = '{MartenEvents.Stream}' and m.version = r.position
            where r.dataset = $1 and r.position <= $2 order by r.number
            """,
            log.Name,
            last
        );
    }

    // And a few series come in a row each. Their names go as one text, since Npgsql takes longer to set up arrays than a short command takes to run.
    private static async Task LoadSeriesAsync(
        NpgsqlConnection connection,
        long position,
        long last,
        DatasetLog log,
        string[] names
    )
    {
        var histories = await connection.ListAsync(
            row => Tuple.Create(row.GetString(0), (byte[])row[1]),
            """
            select series, string_agg(int4send(release) || int4send(length(packed)) || packed, '' order by release)
            from archive.statements where dataset = $1 and position <= $2 and series = any(string_to_array($3, chr(10))) group by series
            """,
            log.Name,
            last,
            string.Join('\n', names)
        );
        if (histories.Count > 0)
            await LoadReleasesAsync(connection, position, log);
        foreach (var (name, history) in histories)
            AddStatements(log, name, history);
    }

    private static Task LoadReleasesAsync(NpgsqlConnection connection, long position, DatasetLog log) =>
        connection.ForEachAsync(
            row =>
            {
                var release = new ReleaseHeader(
                    row.GetInt32(0),
                    row.GetInt64(1),
                    row.GetInstant(2),
                    (Basis)row.GetInt16(3),
                    (Coverage)row.GetInt16(4)
                );
                if (!row.IsDBNull(5))
                    release.Retract(row.GetInt64(5));
                log.Add(release);
            },
            "select number, position, published, basis, coverage, retracted_at from archive.releases where dataset = $1 and position <= $2 order by number",
            log.Name,
            position
        );

    private static void AddStatements(DatasetLog log, string series, byte[] history)
    {
        const int Head = 2 * sizeof(int);
        var target = log.SeriesNamed(series);
        for (var at = 0; at < history.Length; )
        {
            var release = BinaryPrimitives.ReadInt32BigEndian(history.AsSpan(at));
            var length = BinaryPrimitives.ReadInt32BigEndian(history.AsSpan(at + sizeof(int)));
            target.Add(log.Header(release), PackedStatement.Read(history.AsMemory(at + Head, length)));
            at += Head + length;
        }
    }
}
