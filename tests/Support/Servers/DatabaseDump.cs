using Npgsql;

namespace Archive.Testing;

/// <summary>A backup of an archive's database, made and restored by PostgreSQL's own programs.</summary>
internal sealed class DatabaseDump(TestArchive archive)
{
    private string FilePath => archive.PathOf("database.dump");

    public static async Task<DatabaseDump> TakeAsync(TestArchive archive)
    {
        var dump = new DatabaseDump(archive);
        await dump.RunAsync("pg_dump", "--format=custom", $"--file={dump.FilePath}");
        return dump;
    }

    /// <summary>Puts the database back as it was, under whatever is connected to it.</summary>
    public Task RestoreAsync() => RunAsync("pg_restore", "--clean", "--if-exists", "--single-transaction", FilePath);

    private async Task RunAsync(string program, params string[] arguments)
    {
        var server = new NpgsqlConnectionStringBuilder(archive.DatabaseAddress);
        string[] connection =
        [
            $"--host={server.Host}",
            $"--port={server.Port}",
            $"--username={server.Username}",
            $"--dbname={server.Database}",
        ];
        await Child.OutputOfAsync(program, [.. connection, .. arguments]);
    }
}
