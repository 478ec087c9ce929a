using Archive.Core;
using Archive.Store.Connections;
using Npgsql;
using NpgsqlTypes;

namespace Archive.Store.Projections;

/// <summary>Writes the projections of entries: with each append, for a rebuild, and into temporary tables for an audit.</summary>
internal static class Projector
{
    /// <summary>Each has a <c>position</c> column that names the entry behind the row.</summary>
    public static readonly string[] Tables = ["entries", "datasets", "releases", "statements"];

    public static async Task ProjectAsync(
        NpgsqlConnection connection,
        IReadOnlyList<SealedEntry> entries,
        string schema = "archive"
    )
    {
        // Any other write to a projection breaks the seal. The setting ends with the transaction.
        await connection.ExecuteAsync("set local archive.projecting = on");
        Copy(connection, $"{schema}.entries", entries, (copy, item) =>
        {
            copy.Write(item.Entry.Position);
            copy.Write((short)item.Entry.Event.Kind);
            copy.Write(item.Entry.RecordedAt.ToDateTimeUtc(), NpgsqlDbType.TimestampTz);
            copy.Write(item.Hash.ToBytes(), NpgsqlDbType.Bytea);
            copy.Write(item.Entry.Event.Subject, NpgsqlDbType.Text);
            copy.Write(item.Entry.Event.RecordId, NpgsqlDbType.Text);
        });

        var releases = entries
            .Where(item => item.Entry.Event is ReleaseRecorded)
            .Select(item => (item.Entry.Position, Release: (ReleaseRecorded)item.Entry.Event, item.Bytes.Length))
            .ToArray();
        if (releases.Length > 0)
            await ProjectReleasesAsync(connection, releases, schema);

        foreach (var (entry, _, _) in entries)
        {
            if (entry.Event is ReleaseRetracted retraction)
                await connection.ExecuteAsync(
                    $"update {schema}.releases set retracted_at = $1 where dataset = $2 and number = $3",
                    entry.Position,
                    retraction.Dataset,
                    retraction.Number
                );
        }
    }

    private static async Task ProjectReleasesAsync(
        NpgsqlConnection connection,
        (long Position, ReleaseRecorded Release, int Length)[] releases,
        string schema
    )
    {
        foreach (var (position, release, _) in releases.Where(item => item.Release.Number == 1))
            await connection.ExecuteAsync(
                $"insert into {schema}.datasets values ($1, $2, $3)",
                position,
                release.Dataset,
                release.Zone
            );

        Copy(connection, $"{schema}.releases", releases, (copy, item) =>
        {
            copy.Write(item.Position);
            copy.Write(item.Release.Dataset, NpgsqlDbType.Text);
            copy.Write(item.Release.Number);
            copy.Write(item.Release.Published.ToDateTimeUtc(), NpgsqlDbType.TimestampTz);
            copy.Write((short)item.Release.Basis);
            copy.Write((short)item.Release.Coverage);
            copy.WriteNull();
            copy.Write(item.Length - item.Release.WriteSeries(new()).Written.Length + 1);
        });

        // Series by series, so that one series' history lies together on disk.
        var statements = releases
            .SelectMany(item => item.Release.Series.Select(series => (item.Position, item.Release, Series: series)))
            .GroupBy(item => (item.Release.Dataset, item.Series.Name))
            .SelectMany(series => series);
        Copy(connection, $"{schema}.statements", statements, (copy, item) =>
        {
            copy.Write(item.Position);
            copy.Write(item.Release.Number);
            copy.Write(item.Release.Dataset, NpgsqlDbType.Text);
            copy.Write(item.Series.Name, NpgsqlDbType.Text);
            copy.Write(item.Series.Bytes, NpgsqlDbType.Bytea);
        });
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
}
