using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.Queries;
using Archive.UseCases.Access;

namespace Archive.Cli.Commands;

internal static class TokenCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "token",
            "Create, list or revoke the tokens that 'archive serve' accepts.",
            "token create colleagues",
            "token create nightly-feed --scope read,import",
            "token list",
            "token revoke nightly-feed"
        );
        var action = command.Takes("create|list|revoke", "What to do.");
        var name = command.MayTake("NAME", "The token's name, which the ledger records with all that it writes.");
        var scope = command.Option(
            "--scope",
            "S,...",
            "What a new token may do: read, import (releases), submit (forecasts). Default: read."
        );
        return command.Shows(
            async (call, output) =>
            {
                switch
                    (
                        OptionChecks.OneOf(call.Get(action), ["create", "list", "revoke"], "action"),
                        call.Get(name),
                        call.Get(scope)
                    )

                {
                    case ("list", null, null):
                        await output.ShowAsync(new([await Tokens.ListAsync(await call.OpenAsync())]));
                        break;
                    case ("create", { } created, var scopes):
                        Console.WriteLine(
                            await Tokens.CreateAsync(
                                await call.OpenAsync(),
                                created,
                                (scopes ?? Tokens.Read).Split(',')
                            )
                        );
                        Messages.Tell("Keep it now: only its hash is stored.");
                        break;
                    case ("revoke", { } revoked, null):
                        await Tokens.RevokeAsync(await call.OpenAsync(), revoked);
                        Messages.Tell($"'{revoked}' no longer works.");
                        break;
                    default:
                        throw new RefusalException(
                            "usage.invalid",
                            "'create' and 'revoke' need a NAME, 'list' takes none, and only 'create' takes --scope.",
                            "See 'archive token --help'."
                        );
                }
                return ExitCode.Done;
            }
        );
    }
}
