using System.Buffers.Binary;
using Archive.Core;
using Archive.Store.Connections;
using Npgsql;

namespace Archive.Store.Reading;

/// <summary>Loads datasets from the projections into memory.</summary>
internal static class DatasetReader
{
    /// <summary>The datasets as they stood at a position, which the ledger must have reached.</summary>
    /// <param name="datasets">Null for all. One that does not exist is left out.</param>
    /// <param name="series">The only series to load, by their names within a dataset; null for all.</param>
    /// <param name="asOf">Where given, the result serves only for questions as of then: what was recorded after the last release published by then is left out.</param>
    public static async Task<List<DatasetLog>> LoadAsync(
        NpgsqlConnection connection, long position, IEnumerable<string>? datasets, IEnumerable<string>? series = null, Moment? asOf = null)
    {
        var logs = new Dictionary<string, DatasetLog>(StringComparer.Ordinal);
        var wanted = datasets?.ToHashSet(StringComparer.Ordinal);
        await connection.ForEachAsync(row =>
        {
            if (wanted?.Contains(row.GetString(0)) != false)
                logs[row.GetString(0)] = new DatasetLog(row.GetString(0), Instants.Zone(row.GetString(1)));
        }, "select name, zone from archive.datasets where position <= $1", position);

        string[]? names = series is null ? null : [.. series];
        foreach (var log in logs.Values)
        {
            var last = asOf is not { } moment ? position : (long?)await connection.ScalarAsync(
                "select max(position) from archive.releases where dataset = $1 and position <= $2 and published <= $3", log.Name, position, moment.In(log.Zone)) ?? 0;
            var histories = await HistoriesAsync(connection, last, log.Name, names);
            if (histories.Count > 0)
                await LoadReleasesAsync(connection, position, log);
            foreach (var (name, history) in histories)
                AddStatements(log, name, history);
        }
        return [.. logs.Values];
    }

    // One row a series rather than one a statement: the cost of a row, on both sides, is several times that of its few bytes.
    // The names go as one text, since Npgsql takes longer to set up arrays than a short command takes to run.
    private static Task<List<(string Series, byte[] History)>> HistoriesAsync(NpgsqlConnection connection, long position, string dataset, string[]? names) =>
        connection.ListAsync(row => (row.GetString(0), (byte[])row[1]), $"""
            select series, string_agg(int8send(release::bigint << 32 | length(packed)) || packed, '')
            from archive.statements where dataset = $1 and position <= $2 {(names is null ? "" : "and series = any(string_to_array($3, chr(10)))")} group by series
            """, names is null ? [dataset, position] : [dataset, position, string.Join('\n', names)]);

    private static Task LoadReleasesAsync(NpgsqlConnection connection, long position, DatasetLog log) => connection.ForEachAsync(row =>
    {
        var release = new ReleaseHeader(row.GetInt32(0), row.GetInt64(1), row.GetInstant(2), (Basis)row.GetInt16(3), (Coverage)row.GetInt16(4));
        if (!row.IsDBNull(5))
            release.Retract(row.GetInt64(5));
        log.Add(release);
    }, "select number, position, published, basis, coverage, retracted_at from archive.releases where dataset = $1 and position <= $2 order by number", log.Name, position);

    private static void AddStatements(DatasetLog log, string series, byte[] history)
    {
        // Each is a release number in the high half and an offset in the low, so sorting them restores ledger order.
        var statements = new List<long>();
        for (var at = 0; at < history.Length; at += sizeof(long) + LengthAt(at))
            statements.Add((long)BinaryPrimitives.ReadInt32BigEndian(history.AsSpan(at)) << 32 | (uint)at);
        statements.Sort();
        var target = log.SeriesNamed(series);
        foreach (var statement in statements)
            target.Add(log.Header((int)(statement >> 32)), PackedStatement.Read(history.AsMemory((int)statement + sizeof(long), LengthAt((int)statement))));

        int LengthAt(int at) => BinaryPrimitives.ReadInt32BigEndian(history.AsSpan(at + sizeof(int)));
    }
}
