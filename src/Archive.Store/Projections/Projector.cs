using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;
using Npgsql;
using NpgsqlTypes;

namespace Archive.Store.Projections;

/// <summary>
/// Writes the projections of entries: with each append, for a rebuild, and into temporary tables for an audit.
/// </summary>
internal static class Projector
{
    /// <summary>Each has a <c>position</c> column that names the entry behind the row.</summary>
    public static readonly string[] Tables = ["entries", "datasets", "releases", "statements"];

    /// <summary>Projects every entry up to the ledger's end, or to the first fault that the check finds.</summary>
    public static async Task ProjectAllAsync(NpgsqlConnection connection, string schema, HistoryCheck history)
    {
        await foreach (var page in connection.SoundPagesAsync(history))
            await ProjectAsync(connection, page, schema);
    }

    public static async Task ProjectAsync(
        NpgsqlConnection connection,
        IReadOnlyList<SealedEntry> entries,
        string schema = "archive"
    )
    {
        // Any other write to a projection breaks the seal. The setting ends with the transaction.
        await connection.ExecuteAsync("set local archive.projecting = on");
        Copy(connection, $"{schema}.entries", entries, WriteEntry);

        var releases = new List<ReleaseRow>();
        foreach (var (entry, bytes, _) in entries)
        {
            if (entry.Event is ReleaseRecorded release)
                releases.Add(new(entry.Position, release, bytes.Length));
        }

        if (releases.Count > 0)
            await ProjectReleasesAsync(connection, releases, schema);

        var markRetracted = $"update {schema}.releases set retracted_at = $1 where dataset = $2 and number = $3";
        foreach (var (entry, _, _) in entries)
        {
            if (entry.Event is ReleaseRetracted retraction)
                await connection.ExecuteAsync(markRetracted, entry.Position, retraction.Dataset, retraction.Number);
        }
    }

    private static async Task ProjectReleasesAsync(
        NpgsqlConnection connection,
        List<ReleaseRow> releases,
        string schema
    )
    {
        var addDataset = $"insert into {schema}.datasets values ($1, $2, $3)";
        foreach (var (position, release, _) in releases.Where(row => row.Release.Number == 1))
            await connection.ExecuteAsync(addDataset, position, release.Dataset, release.Zone);

        Copy(connection, $"{schema}.releases", releases, WriteRelease);

        // Series by series, so that one series' history lies together on disk.
        var statements = releases.SelectMany(row => row.Release.Series, (row, series) => new StatementRow(row, series));
        var bySeries = statements.GroupBy(row => (row.Of.Release.Dataset, row.Series.Name));
        Copy(connection, $"{schema}.statements", bySeries.SelectMany(history => history), WriteStatement);
    }

    private static void WriteEntry(NpgsqlBinaryImporter copy, SealedEntry row)
    {
        copy.Write(row.Entry.Position);
        copy.Write((short)row.Entry.Event.Kind);
        copy.Write(row.Entry.RecordedAt.ToDateTimeUtc(), NpgsqlDbType.TimestampTz);
        copy.Write(row.Hash.ToBytes(), NpgsqlDbType.Bytea);
        copy.Write(row.Entry.Event.Subject, NpgsqlDbType.Text);
        copy.Write(row.Entry.Event.RecordId, NpgsqlDbType.Text);
    }

    private static void WriteRelease(NpgsqlBinaryImporter copy, ReleaseRow row)
    {
        // The list of series ends the entry, and SQL counts bytes from 1.
        var seriesLength = row.Release.WriteSeries(new()).Written.Length;
        var seriesFrom = row.EntryLength - seriesLength + 1;

        copy.Write(row.Position);
        copy.Write(row.Release.Dataset, NpgsqlDbType.Text);
        copy.Write(row.Release.Number);
        copy.Write(row.Release.Published.ToDateTimeUtc(), NpgsqlDbType.TimestampTz);
        copy.Write((short)row.Release.Basis);
        copy.Write((short)row.Release.Coverage);
        copy.WriteNull();
        copy.Write(seriesFrom);
    }

    private static void WriteStatement(NpgsqlBinaryImporter copy, StatementRow row)
    {
        copy.Write(row.Of.Position);
        copy.Write(row.Of.Release.Number);
        copy.Write(row.Of.Release.Dataset, NpgsqlDbType.Text);
        copy.Write(row.Series.Name, NpgsqlDbType.Text);
        copy.Write(row.Series.Bytes, NpgsqlDbType.Bytea);
    }

    // Synchronous, since a write only fills a buffer and there is one for every cell.
    private static void Copy<T>(
        NpgsqlConnection connection,
        string table,
        IEnumerable<T> rows,
        Action<NpgsqlBinaryImporter, T> write
    )
    {
        using var copy = connection.BeginBinaryImport($"copy {table} from stdin (format binary)");
        foreach (var row in rows)
        {
            copy.StartRow();
            write(copy, row);
        }

        copy.Complete();
    }

    private sealed record ReleaseRow(long Position, ReleaseRecorded Release, int EntryLength);

    private sealed record StatementRow(ReleaseRow Of, PackedSeries Series);
}
