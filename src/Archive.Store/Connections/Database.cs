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

    /// <summary>
    /// Connections with every type mapping, as Marten needs them. Setting them up takes time that a read does without.
    /// </summary>
    public NpgsqlDataSource Full => _full.Value;

    /// <param name="address">A URL or a connection string; null for the embedded server in the home.</param>
    public static async Task<Database> OpenAsync(string? address, string home, Action<string> inform)
    {
        if (address is not null)
            return await OpenAndMigrateAsync(ConnectionStrings.From(address));

        var embedded = new EmbeddedServer(home, inform);
        try
        {
            if (embedded.ConnectionString() is { } running)
                return await OpenAndMigrateAsync(running);
        }
        catch (ServiceUnavailableException)
        {
            // It left its files behind when it died, or another command is still starting it.
        }

        var started = await embedded.StartAsync();
        return await OpenAndMigrateAsync(started);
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

    private static async Task<Database> OpenAndMigrateAsync(string connectionString)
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

            throw Outages.Describe(failure) ?? Outages.Unusable(failure);
        }
    }
}
