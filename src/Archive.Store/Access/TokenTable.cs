using Archive.Store.Connections;
using NodaTime;
using Npgsql;

namespace Archive.Store.Access;

internal sealed record Token(string Name, IReadOnlyList<string> Scopes, Instant CreatedAt, Instant? RevokedAt);

/// <summary>The API's tokens, each known by the hash of its secret.</summary>
internal sealed class TokenTable(Database database)
{
    /// <summary>False when the name has been used before.</summary>
    public async Task<bool> AddAsync(string name, byte[] hash, string[] scopes, Instant now)
    {
        const string Insert = "insert into archive.tokens values ($1, $2, $3, $4) on conflict (name) do nothing";
        await using var connection = await database.ConnectAsync();
        var added = await connection.ExecuteAsync(Insert, name, hash, scopes, now);
        return added == 1;
    }

    public async Task RevokeAsync(string name, Instant now)
    {
        const string Update = "update archive.tokens set revoked_at = $2 where name = $1 and revoked_at is null";
        await using var connection = await database.ConnectAsync();
        await connection.ExecuteAsync(Update, name, now);
    }

    public Task<List<Token>> AllAsync() => SelectAsync("order by name");

    /// <summary>Null when there is none, or it is revoked.</summary>
    public async Task<Token?> FindAsync(byte[] hash)
    {
        var tokens = await SelectAsync("where hash = $1 and revoked_at is null", hash);
        return tokens.SingleOrDefault();
    }

    private async Task<List<Token>> SelectAsync(string clause, params object[] arguments)
    {
        var sql = $"select name, scopes, created_at, revoked_at from archive.tokens {clause}";
        await using var connection = await database.ConnectAsync();
        return await connection.ListAsync(ReadToken, sql, arguments);
    }

    private static Token ReadToken(NpgsqlDataReader row)
    {
        Instant? revokedAt = row.IsDBNull(3) ? null : row.GetInstant(3);
        return new(row.GetString(0), row.GetFieldValue<string[]>(1), row.GetInstant(2), revokedAt);
    }
}
