using Archive.Core;
using Archive.Store.Embedded;
using Npgsql;

namespace Archive.Store.Connections;

/// <summary>An archive's PostgreSQL database, running and migrated.</summary>
internal sealed class Database : IAsyncDisposable
{
    private readonly NpgsqlDataSource _plain;
    private readonly Lazy<NpgsqlDataSource> _full;

    private Database(string connectionString)
    {
        ConnectionString = connectionString;
        _plain = new NpgsqlSlimDataSourceBuilder(connectionString)
            .EnableTransportSecurity()
            .EnableArrays()
            .ConfigureTypeLoading(loading => loading.EnableTypeLoading(false))
            .Build();
        _full = new(() =>
            new NpgsqlDataSourceBuilder(connectionString)
                .ConfigureTypeLoading(loading => loading.EnableTypeLoading(false))
                .Build()
        );
    }

    /// <summary>May hold a password: never print it.</summary>
    public string ConnectionString { get; }

    /// <summary>True when opening it changed its schema.</summary>
    public bool WasMigrated { get; private set; }

    /// <summary>Connections with every type mapping, as Marten needs them. Setting them up takes time that a read does without.</summary>
    public NpgsqlDataSource Full => _full.Value;

    /// <summary>
    /// Opens the server at <paramref name="address"/> (a URL or a connection string), or without one the embedded server in <paramref name="home"/>.
    /// </summary>
    public static async Task<Database> OpenAsync(string? address, string home, Action<string> say)
    {
        var embedded = address is null ? new EmbeddedServer(home, say) : null;
        if (embedded is null)
            return await ConnectAsync(ConnectionStrings.From(address!));
        try
        {
            if (embedded.ConnectionString() is { } running)
                return await ConnectAsync(running);
        }
        catch (ServiceUnavailableException)
        {
            // It left its files behind when it died, or another command is still starting it.
        }
        return await ConnectAsync(await embedded.StartAsync());
    }

    public ValueTask<NpgsqlConnection> ConnectAsync(CancellationToken cancel = default) =>
        Sql.ReadsBlock ? new(_plain.OpenConnection()) : _plain.OpenConnectionAsync(cancel);

    public void DropIdleConnections()
    {
        _plain.Clear();
        if (_full.IsValueCreated)
            _full.Value.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        await _plain.DisposeAsync();
        if (_full.IsValueCreated)
            await _full.Value.DisposeAsync();
    }

    private static async Task<Database> ConnectAsync(string connectionString)
    {
        var database = new Database(connectionString);
        try
        {
            await using var connection = await database.ConnectAsync();
            database.WasMigrated = await Migrations.ApplyAsync(connection);
            return database;
        }
        catch (Exception failure)
        {
            await database.DisposeAsync();
            if (failure is RefusalException)
                throw;
            throw Outages.Describe(failure)
                ?? new ServiceUnavailableException(
                    $"The database cannot be used ({failure.Message.ReplaceLineEndings(" ")}). Check ARCHIVE_DATABASE, and that its user may create the schema 'archive'.",
                    failure
                );
        }
    }
}
