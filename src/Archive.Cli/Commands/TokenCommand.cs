using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Access;

namespace Archive.Cli.Commands;

internal sealed class TokenCommand(ArchiveCommand command)
{
    private readonly Argument<string> _action = command.AddArgument("create|list|revoke", "What to do.");
    private readonly Argument<string?> _name = command.AddOptionalArgument(
        "NAME",
        "The token's name, which the ledger records with all that it writes."
    );
    private readonly Option<string?> _scope = command.AddOption(
        "--scope",
        "S,...",
        "What a new token may do: read, import (releases), submit (forecasts). Default: read."
    );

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
        var handler = new TokenCommand(command);
        return command.OnRunWithOutput(handler.RunAsync);
    }

    private async Task<int> RunAsync(CommandContext context, Output output)
    {
        var action = Spelling.OneOf(context.Get(_action), ["create", "list", "revoke"], "action");
        var name = context.Get(_name);
        var scopes = context.Get(_scope);
        switch (action)
        {
            case "create" when name is not null:
                await CreateAsync(context, name, scopes ?? ManageTokens.Read);
                break;
            case "list" when name is null && scopes is null:
                await ListAsync(context, output);
                break;
            case "revoke" when name is not null && scopes is null:
                await RevokeAsync(context, name);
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

    private static async Task CreateAsync(CommandContext context, string name, string scopes)
    {
        var session = await context.OpenAsync();
        var secret = await ManageTokens.CreateAsync(session, name, scopes.Split(','));
        Console.WriteLine(secret);
        StandardError.WriteLine("Keep it now: only its hash is stored.");
    }

    private static async Task ListAsync(CommandContext context, Output output)
    {
        var session = await context.OpenAsync();
        await output.ShowAsync(await ManageTokens.ListAsync(session));
    }

    private static async Task RevokeAsync(CommandContext context, string name)
    {
        var session = await context.OpenAsync();
        await ManageTokens.RevokeAsync(session, name);
        StandardError.WriteLine($"'{name}' no longer works.");
    }
}
