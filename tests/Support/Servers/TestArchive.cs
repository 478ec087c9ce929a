using Archive.Core;
using Archive.Formats;
using Archive.Store.Connections;
using Archive.Store.Embedded;
using Archive.UseCases.Data;
using Archive.UseCases.Sessions;
using NodaTime;
using Npgsql;

namespace Archive.Testing;

/// <summary>An empty archive with a scratch folder, used through the real command line or in process.</summary>
internal sealed class TestArchive : IAsyncDisposable
{
    private static readonly Lazy<Task<string>> SharedServer = new(StartSharedServerAsync);

    private readonly Scratch _scratch = new();

    private TestArchive(string database)
    {
        Environment["ARCHIVE_HOME"] = PathOf("home");
        if (database is not null)
            Environment["ARCHIVE_DATABASE"] = database;
    }

    /// <summary>The settings of each command that it runs.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    public string Folder => _scratch.Folder;

    public ArchiveSettings Settings =>
        new(
            Environment["ARCHIVE_HOME"],
            Environment.GetValueOrDefault("ARCHIVE_DATABASE"),
            Environment.GetValueOrDefault("ARCHIVE_BROKER")
        );

    /// <summary>The connection string of its database, which must be running.</summary>
    public string DatabaseAddress =>
        Settings.Database ?? new EmbeddedServer(Settings.Home, _ => { }).ConnectionString();

    /// <summary>A new database in the one PostgreSQL that the tests of this process share.</summary>
    public static async Task<TestArchive> CreateAsync()
    {
        var server = await SharedServer.Value;
        var name = $"test_{Guid.NewGuid():N}";
        await using var connection = new NpgsqlConnection(server);
        await connection.OpenAsync();
        await connection.ExecuteAsync($"create database {name}");
        return new(new NpgsqlConnectionStringBuilder(server) { Database = name }.ConnectionString);
    }

    /// <summary>
    /// An archive with an embedded server of its own, not yet started, for tests of that server and of its failures.
    /// </summary>
    public static TestArchive Embedded() => new(null);

    public string PathOf(string name) => _scratch.PathOf(name);

    /// <summary>Writes a file in the folder where commands run, and returns its path.</summary>
    public string Write(string name, string text) => _scratch.Write(name, text);

    public Child Start(params string[] arguments) =>
        new(Child.Dotnet, [Child.ArchiveProgram, .. arguments], Environment, Folder);

    /// <summary>Runs a command, whatever its exit code.</summary>
    public async Task<Outcome> TryAsync(params string[] arguments)
    {
        using var child = Start(arguments);
        return await child.EndAsync();
    }

    /// <summary>Runs a command that must succeed.</summary>
    public async Task<Outcome> RunAsync(params string[] arguments) => (await TryAsync(arguments)).Expect();

    /// <summary>Runs a command that must end with that exit code.</summary>
    public async Task<Outcome> FailAsync(int exit, params string[] arguments) =>
        (await TryAsync(arguments)).Expect(exit);

    /// <summary>Imports a file or folder in this process, for a test that needs it only as set-up.</summary>
    public async Task ImportAsync(string path, string dataset, string published = null)
    {
        var options = new ImportOptions
        {
            Dataset = dataset,
            Published = published is null ? null : Moment.Parse(published),
        };
        await using var session = await OpenAsync();
        await ImportReleases.FilesAsync(session, [path], options, new(), default);
    }

    /// <summary>Opens it in this process, which is far cheaper than a command.</summary>
    public Task<Session> OpenAsync(IClock clock = null) => Session.OpenAsync(Settings, new Feedback(), clock: clock);

    /// <summary>Runs SQL as the database's owner, and returns the first cell.</summary>
    public async Task<object> SqlAsync(string sql, params object[] arguments)
    {
        await using var connection = new NpgsqlConnection(DatabaseAddress + ";Pooling=false");
        await connection.OpenAsync();
        return await connection.ScalarAsync(sql, arguments);
    }

    /// <summary>
    /// Sends a signal to its own embedded server, and waits until that takes no more connections. QUIT is an immediate
    /// stop.
    /// </summary>
    public async Task SignalServerAsync(string signal)
    {
        var id = File.ReadLines(Path.Combine(Settings.Home, "postgres", "data", "postmaster.pid")).First();
        await Child.OutputOfAsync("/bin/sh", ["-c", $"kill -{signal} {id}"]);
        await Child.UntilAsync(IsServerDownAsync, () => "The server lives on.");
    }

    public async Task<long> PositionAsync() => (long)await SqlAsync("select count(*) from archive.mt_events");

    public async ValueTask DisposeAsync()
    {
        await new EmbeddedServer(Settings.Home, _ => { }).StopAsync();
        _scratch.Dispose();
    }

    private Task<bool> IsServerDownAsync() =>
        SqlAsync("select 1").ContinueWith(query => query.Exception is not null, TaskScheduler.Default);

    private static async Task<string> StartSharedServerAsync()
    {
        var home = new Scratch();
        var server = new EmbeddedServer(home.Folder, _ => { });
        SharedServers.StopLater(async () =>
        {
            await server.StopAsync();
            home.Dispose();
        });
        return await server.StartAsync();
    }
}
