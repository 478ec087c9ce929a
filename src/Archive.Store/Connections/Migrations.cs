using System.Globalization;
using Archive.Core;
using Npgsql;

namespace Archive.Store.Connections;

/// <summary>Applies the numbered SQL files of migrations/, each once and in order.</summary>
internal static class Migrations
{
    private const string Prefix = "migrations/";

    private static readonly string[] Names =
    [
        .. typeof(Migrations)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)),
    ];

    public static int Latest { get; } = Names.Max(VersionOf);

    /// <summary>The script that drops the projections' tables and creates them empty.</summary>
    public static string ProjectionsScript => NewestScript("_projections");

    /// <summary>The script that lets the projections be sealed, and leaves them unsealed.</summary>
    public static string SealScript => NewestScript("_projection_seal");

    /// <returns>False when the schema was up to date.</returns>
    /// <exception cref="RefusalException">The database is newer than this program.</exception>
    public static async Task<bool> ApplyAsync(NpgsqlConnection connection)
    {
        try
        {
            if (await VersionAsync(connection) == Latest)
                return false;
        }
        catch (PostgresException missing) when (missing.SqlState == PostgresErrorCodes.UndefinedTable)
        {
            // A new database.
        }

        await MigrateAsync(connection);
        return true;
    }

    private static async Task MigrateAsync(NpgsqlConnection connection)
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.LockAsync(AdvisoryLock.Migration);
        await connection.ExecuteAsync(
            """
            create schema if not exists archive;
            create table if not exists archive.migrations (
                version integer primary key, name text not null, applied_at timestamptz not null default now())
            """
        );
        var applied = await VersionAsync(connection);
        var pending = Names.Where(name => VersionOf(name) > applied).OrderBy(VersionOf);
        foreach (var name in pending)
        {
            await connection.ExecuteAsync(Script(name));
            await connection.ExecuteAsync(
                "insert into archive.migrations (version, name) values ($1, $2)",
                VersionOf(name),
                name[Prefix.Length..]
            );
        }

        await transaction.CommitAsync();
    }

    private static async Task<int> VersionAsync(NpgsqlConnection connection)
    {
        var version = (int?)await connection.ScalarAsync("select max(version) from archive.migrations") ?? 0;
        if (version > Latest)
        {
            throw new RefusalException(
                "database.newer",
                $"The database has schema version {version}, and this program knows versions up to {Latest}.",
                "Upgrade Archive. Nothing was changed."
            );
        }

        return version;
    }

    private static int VersionOf(string name) => int.Parse(name.AsSpan(Prefix.Length, 3), CultureInfo.InvariantCulture);

    private static string NewestScript(string ending) =>
        Script(Names.Where(name => name.EndsWith(ending, StringComparison.Ordinal)).MaxBy(VersionOf)!);

    private static string Script(string name)
    {
        using var reader = new StreamReader(typeof(Migrations).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
