using Archive.Store.Connections;
using NodaTime;

namespace Archive.Store.Access;

internal sealed record Token(string Name, IReadOnlyList<string> Scopes, Instant CreatedAt, Instant? RevokedAt);

/// <summary>The API's tokens, each known by the hash of its secret.</summary>
internal sealed class TokenTable(Database database)
{
    /// <summary>False when the name has been used before.</summary>
    public async Task<bool> AddAsync(string name, byte[] hash, string[] scopes, Instant now)
    {
        await using var connection = await database.ConnectAsync();
        return await connection.ExecuteAsync(
                "insert into archive.tokens values ($1, $2, $3, $4) on conflict (name) do nothing",
                name,
                hash,
                scopes,
                now
            ) == 1;
    }

    public async Task RevokeAsync(string name, Instant now)
    {
        await using var connection = await database.ConnectAsync();
        await connection.ExecuteAsync(
            "update archive.tokens set revoked_at = $2 where name = $1 and revoked_at is null",
            name,
            now
        );
    }

    public Task<List<Token>> AllAsync() => ReadAsync("order by name");

    /// <summary>Null when there is none, or it is revoked.</summary>
    public async Task<Token?> FindAsync(byte[] hash) =>
        (await ReadAsync("where hash = $1 and revoked_at is null", hash)).SingleOrDefault();

    private async Task<List<Token>> ReadAsync(string clause, params object[] arguments)
    {
        await using var connection = await database.ConnectAsync();
        return await connection.ListAsync(
            row => new Token(
                row.GetString(0),
                row.GetFieldValue<string[]>(1),
                row.GetInstant(2),
                row.IsDBNull(3) ? null : row.GetInstant(3)
            ),
            $"select name, scopes, created_at, revoked_at from archive.tokens {clause}",
            arguments
        );
    }
}
