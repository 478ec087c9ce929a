using System.Security.Cryptography;
using System.Text;
using Archive.Core;
using Archive.Store.Access;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Access;

/// <summary>What the bearer of a token may do, and under which name the ledger records it.</summary>
internal sealed record TokenGrant(string Name, IReadOnlyList<string> Scopes);

/// <summary>Makes, lists, revokes and recognises the API's tokens.</summary>
internal static class ManageTokens
{
    public const string Read = "read";
    public const string Import = "import";
    public const string Submit = "submit";

    // The form of a FRED key, which some clients insist on. With 165 random bits, a fast hash is safe.
    private const string SecretAlphabet = "abcdefghijklmnopqrstuvwxyz0123456789";
    private const int SecretLength = 32;

    public static IReadOnlyList<string> Scopes { get; } = [Read, Import, Submit];

    /// <summary>Returns the secret, which is never stored.</summary>
    public static async Task<string> CreateAsync(Session session, string name, IEnumerable<string> scopes)
    {
        if (Names.CheckLabel(name, "a token") is { } refusal)
            throw new RefusalException(refusal);

        var asked = scopes.Select(scope => Spelling.OneOf(scope.Trim(), Scopes, "scope")).ToArray();
        var granted = Scopes.Intersect(asked).ToArray();
        var secret = RandomNumberGenerator.GetString(SecretAlphabet, SecretLength);
        var isNew = await TableOf(session).AddAsync(name, Hash(secret), granted, session.Now);
        if (!isNew)
            throw new RefusalException(
                "token.exists",
                $"There is, or was, a token named '{name}'.",
                "Choose another name: the ledger tells writers apart by it."
            );

        return secret;
    }

    public static async Task<Table> ListAsync(Session session)
    {
        var tokens = await TableOf(session).AllAsync();
        return new Table("tokens", ["name", "scopes", "created_at", "revoked_at"], [.. tokens.Select(ToRow)]);
    }

    public static async Task RevokeAsync(Session session, string name)
    {
        var tokens = await TableOf(session).AllAsync();
        var known = tokens.Select(token => token.Name).ToArray();
        if (!known.Contains(name))
            throw new RefusalException(
                "token.unknown",
                $"There is no token named '{name}'.",
                Spelling.Suggest(name, known, "'archive token list' shows them.")
            );

        await TableOf(session).RevokeAsync(name, session.Now);
    }

    /// <summary>Null for a secret that is unknown or revoked.</summary>
    public static async Task<TokenGrant?> FindAsync(Session session, string secret)
    {
        var token = await TableOf(session).FindAsync(Hash(secret));
        return token is null ? null : new TokenGrant(token.Name, token.Scopes);
    }

    private static object?[] ToRow(Token token) =>
        [
            token.Name,
            string.Join(' ', token.Scopes),
            Moment.At(token.CreatedAt),
            token.RevokedAt is { } revoked ? Moment.At(revoked) : null,
        ];

    private static TokenTable TableOf(Session session) => new(session.Ledger.Database);

    private static byte[] Hash(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));
}
