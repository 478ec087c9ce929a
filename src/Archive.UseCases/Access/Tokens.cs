using System.Security.Cryptography;
using System.Text;
using Archive.Core;
using Archive.Queries;
using Archive.Store.Access;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Access;

/// <summary>Makes, lists, revokes and recognises the API's tokens.</summary>
internal static class Tokens
{
    public const string Read = "read";
    public const string Import = "import";
    public const string Submit = "submit";

    public static IReadOnlyList<string> Scopes { get; } = [Read, Import, Submit];

    /// <summary>Returns the secret, which is never stored.</summary>
    public static async Task<string> CreateAsync(Session session, string name, IEnumerable<string> scopes)
    {
        if (Names.CheckLabel(name, "a token") is { } refusal)
            throw new RefusalException(refusal);
        string[] granted =
        [
            .. Scopes.Intersect([.. scopes.Select(scope => OptionChecks.OneOf(scope.Trim(), Scopes, "scope"))]),
        ];

        // The form of a FRED key, which some clients insist on. With 165 random bits, a fast hash is safe.
        var secret = RandomNumberGenerator.GetString("abcdefghijklmnopqrstuvwxyz0123456789", 32);
        return await TableOf(session).AddAsync(name, Hash(secret), granted, session.Ledger.Now)
            ? secret
            : throw new RefusalException(
                "token.exists",
                $"There is, or was, a token named '{name}'.",
                "Choose another name: the ledger tells writers apart by it."
            );
    }

    public static async Task<Table> ListAsync(Session session) =>
        new(
            "tokens",
            ["name", "scopes", "created_at", "revoked_at"],
            [
                .. (await TableOf(session).AllAsync()).Select(token =>
                    new object?[]
                    {
                        token.Name,
                        string.Join(' ', token.Scopes),
                        Moment.At(token.CreatedAt),
                        token.RevokedAt is { } revoked ? Moment.At(revoked) : null,
                    }
                ),
            ]
        );

    public static async Task RevokeAsync(Session session, string name)
    {
        string[] known = [.. (await TableOf(session).AllAsync()).Select(token => token.Name)];
        if (!known.Contains(name))
            throw new RefusalException(
                "token.unknown",
                $"There is no token named '{name}'.",
                Spelling.Suggest(name, known, "'archive token list' shows them.")
            );
        await TableOf(session).RevokeAsync(name, session.Ledger.Now);
    }

    /// <summary>Null for a secret that is unknown or revoked.</summary>
    public static Task<Token?> FindAsync(Session session, string secret) => TableOf(session).FindAsync(Hash(secret));

    private static TokenTable TableOf(Session session) => new(session.Ledger.Database);

    private static byte[] Hash(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));
}
