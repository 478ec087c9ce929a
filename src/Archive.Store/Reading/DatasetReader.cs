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
    /// <param name="asOf">
    /// Where given, the result serves only for questions as of then: what was recorded after the last release
    /// published by then is left out.
    /// </param>
    public static async Task<List<DatasetLog>> LoadAsync(
        NpgsqlConnection connection,
        long position,
        IEnumerable<string>? datasets,
        IEnumerable<string>? series = null,
        Moment? asOf = null
    )
    {
        var logs = await FindAsync(connection, position, datasets?.ToHashSet(StringComparer.Ordinal));
        var names = series?.ToArray();
        foreach (var log in logs)
        {
            var last = asOf is { } moment ? await LastPublishedByAsync(connection, position, log, moment) : position;
            if (names is null)
                await LoadWholeAsync(connection, position, last, log);
            else
                await LoadSeriesAsync(connection, position, last, log, names);
        }

        return logs;
    }

    /// <summary>An empty log for each of the datasets that exist.</summary>
    private static async Task<List<DatasetLog>> FindAsync(
        NpgsqlConnection connection,
        long position,
        HashSet<string>? wanted
    )
    {
        var logs = new List<DatasetLog>();
        await connection.ForEachAsync(Take, "select name, zone from archive.datasets where position <= $1", position);
        return logs;

        void Take(NpgsqlDataReader row)
        {
            var name = row.GetString(0);
            if (wanted is null || wanted.Contains(name))
                logs.Add(new DatasetLog(name, Instants.Zone(row.GetString(1))));
        }
    }

    private static async Task<long> LastPublishedByAsync(
        NpgsqlConnection connection,
        long position,
        DatasetLog log,
        Moment moment
    )
    {
        const string Select = """
            select max(position) from archive.releases where dataset = $1 and position <= $2 and published <= $3
            """;
        return (long?)await connection.ScalarAsync(Select, log.Name, position, moment.In(log.Zone)) ?? 0;
    }

    // A row costs several times what the few bytes of a statement do, on both sides. So a dataset comes in a row for
    // each release, straight from the events.
    private static async Task LoadWholeAsync(NpgsqlConnection connection, long position, long last, DatasetLog log)
    {
        const string Select = $"""
            select r.number, substring(m.bdata from r.series_from) from archive.releases r
            join archive.mt_events m on m.stream_id = '{MartenEvents.Stream}' and m.version = r.position
            where r.dataset = $1 and r.position <= $2 order by r.number
            """;
        await LoadHeadersAsync(connection, position, log);
        await connection.ForEachAsync(Take, Select, log.Name, last);

        void Take(NpgsqlDataReader row)
        {
            var release = log.Header(row.GetInt32(0));
            var series = ReleaseRecorded.ReadSeries(new CanonicalReader(row.GetByteArray(1)));
            log.Add(release, series);
        }
    }

    // A few series come in a row each. Their names go as one text, since Npgsql takes longer to set up arrays than a
    // short command takes to run.
    private static async Task LoadSeriesAsync(
        NpgsqlConnection connection,
        long position,
        long last,
        DatasetLog log,
        string[] names
    )
    {
        const string Select = """
            select series, string_agg(int4send(release) || int4send(length(packed)) || packed, '' order by release)
            from archive.statements
            where dataset = $1 and position <= $2 and series = any(string_to_array($3, chr(10)))
            group by series
            """;
        var histories = await connection.ListAsync(ReadHistory, Select, log.Name, last, string.Join('\n', names));
        if (histories.Count == 0)
            return;

        await LoadHeadersAsync(connection, position, log);
        foreach (var history in histories)
            AddStatements(log, history);
    }

    private static Task LoadHeadersAsync(NpgsqlConnection connection, long position, DatasetLog log)
    {
        const string Select = """
            select number, position, published, basis, coverage, retracted_at from archive.releases
            where dataset = $1 and position <= $2 order by number
            """;
        return connection.ForEachAsync(row => log.Add(ReadHeader(row)), Select, log.Name, position);
    }

    private static ReleaseHeader ReadHeader(NpgsqlDataReader row)
    {
        var basis = (Basis)row.GetInt16(3);
        var coverage = (Coverage)row.GetInt16(4);
        var release = new ReleaseHeader(row.GetInt32(0), row.GetInt64(1), row.GetInstant(2), basis, coverage);
        if (!row.IsDBNull(5))
            release.Retract(row.GetInt64(5));

        return release;
    }

    private static PackedHistory ReadHistory(NpgsqlDataReader row) => new(row.GetString(0), row.GetByteArray(1));

    private static void AddStatements(DatasetLog log, PackedHistory history)
    {
        const int HeaderBytes = 2 * sizeof(int);
        var series = log.SeriesNamed(history.Series);
        var rest = history.Bytes.AsMemory();
        while (!rest.IsEmpty)
        {
            var release = BinaryPrimitives.ReadInt32BigEndian(rest.Span);
            var length = BinaryPrimitives.ReadInt32BigEndian(rest.Span[sizeof(int)..]);
            series.Add(log.Header(release), PackedStatement.Read(rest.Slice(HeaderBytes, length)));
            rest = rest[(HeaderBytes + length)..];
        }
    }

    /// <param name="Bytes">For each statement, its release's number, its length and its packed bytes.</param>
    private sealed record PackedHistory(string Series, byte[] Bytes);
}
