using NodaTime;
using Npgsql;

namespace Archive.Store.Connections;

/// <summary>Plain SQL with positional parameters ($1, $2).</summary>
internal static class Sql
{
    /// <summary>
    /// Makes reads block their thread. A process that answers one question has nothing else to do meanwhile,
    /// and is spared compiling the asynchronous path, which takes longer than its queries.
    /// </summary>
    public static bool ReadsBlock { get; set; }

    public static NpgsqlCommand Command(this NpgsqlConnection connection, string sql, params object[] arguments)
    {
        var command = new NpgsqlCommand(sql, connection);
        foreach (var argument in arguments)
        {
            var value = argument is Instant instant ? instant.ToDateTimeUtc() : argument;
            command.Parameters.Add(new NpgsqlParameter { Value = value });
        }

        return command;
    }

    public static async Task<int> ExecuteAsync(this NpgsqlConnection connection, string sql, params object[] arguments)
    {
        await using var command = connection.Command(sql, arguments);
        return await command.ExecuteNonQueryAsync();
    }

    /// <summary>The first cell; null when there is no row or the cell is null.</summary>
    public static async Task<object?> ScalarAsync(
        this NpgsqlConnection connection,
        string sql,
        params object[] arguments
    )
    {
        await using var command = connection.Command(sql, arguments);
        var value = ReadsBlock ? command.ExecuteScalar() : await command.ExecuteScalarAsync();
        return value is DBNull ? null : value;
    }

    public static async Task ForEachAsync(
        this NpgsqlConnection connection,
        Action<NpgsqlDataReader> take,
        string sql,
        params object[] arguments
    )
    {
        await using var command = connection.Command(sql, arguments);
        await using var row = ReadsBlock ? command.ExecuteReader() : await command.ExecuteReaderAsync();
        while (ReadsBlock ? row.Read() : await row.ReadAsync())
            take(row);
    }

    public static async Task<List<T>> ListAsync<T>(
        this NpgsqlConnection connection,
        Func<NpgsqlDataReader, T> read,
        string sql,
        params object[] arguments
    )
    {
        var rows = new List<T>();
        await connection.ForEachAsync(row => rows.Add(read(row)), sql, arguments);
        return rows;
    }

    public static byte[] GetByteArray(this NpgsqlDataReader row, int column) => (byte[])row.GetValue(column);

    public static Instant GetInstant(this NpgsqlDataReader row, int column) =>
        Instant.FromDateTimeUtc(row.GetDateTime(column));

    /// <summary>Waits for the lock, and holds it until the transaction ends.</summary>
    public static Task LockAsync(this NpgsqlConnection connection, AdvisoryLock key) =>
        connection.ExecuteAsync("select pg_advisory_xact_lock($1)", (long)key);
}
