using Archive.Store.Connections;

namespace Archive.Store.Reading;

/// <summary>What a database says of itself, unchecked.</summary>
internal static class DatabaseFacts
{
    public static async Task<Version> ServerVersionAsync(Database database)
    {
        await using var connection = await database.ConnectAsync();
        return connection.PostgreSqlVersion;
    }

    /// <summary>The last position that the projections hold; 0 where they are empty.</summary>
    public static async Task<long> LastProjectedAsync(Database database)
    {
        await using var connection = await database.ConnectAsync();
        var last = (long?)await connection.ScalarAsync("select max(position) from archive.entries");
        return last ?? 0;
    }

    /// <summary>The archive's id, whatever its owner has done to the table; empty where it has none.</summary>
    public static async Task<string> ClaimedIdentityAsync(Database database)
    {
        await using var connection = await database.ConnectAsync();
        var identity = await connection.ScalarAsync("select min(id) from archive.identity");
        return $"{identity}";
    }
}
