using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Archive.Core;

namespace Archive.Cli.Parsing;

/// <summary>Refuses a command line that does not parse, with the nearest right spelling.</summary>
internal static class Usage
{
    public static void Check(ParseResult parsed, string[] arguments)
    {
        if (
            parsed.Action is not ParseErrorAction
            && parsed.Action is not null
            && parsed.Action != parsed.CommandResult.Command.Action
        )
            return;
        var command = parsed.CommandResult.Command;
        var words = command.Parents.FirstOrDefault() is ArchiveCommand parent
            ? $"{parent.Name} {command.Name}"
            : command.Name;
        var help = command is ArchiveCommand ? $"See 'archive {words} --help'." : "See 'archive --help'.";
        if (command is not ArchiveCommand && parsed.UnmatchedTokens is [var word, ..] && !LooksLikeOption(word))
            throw new RefusalException(
                "usage.command",
                $"'{word}' is not a command.",
                Spelling.Suggest(word, command.Subcommands.Select(known => known.Name), help)
            );

        // The parser would take a misspelt option for one more series or path.
        var values = command
            .Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        if (
            values.FirstOrDefault(value =>
                LooksLikeOption(value) && !arguments.SkipWhile(word => word != "--").Contains(value)
            ) is
            { } unknown
        )
        {
            var name = unknown.Split('=')[0];
            var nearest = Spelling.Nearest(
                "--" + name.TrimStart('-'),
                command.Options.Select(option => option.Name).Append("--help")
            );
            throw new RefusalException(
                "usage.option",
                $"'{name}' is not an option of '{command.Name}'.",
                nearest is null ? help : $"Did you mean '{nearest}'?"
            );
        }
        if (parsed.Errors is [var error, ..])
            throw new RefusalException("usage.invalid", Describe(error), help);
    }

    private static bool LooksLikeOption(string word) =>
        word is ['-', '-' or (>= 'a' and <= 'z') or (>= 'A' and <= 'Z'), _, ..] or ['-', >= 'a' and <= 'z'];

    private static string Describe(ParseError error) =>
        error.SymbolResult switch
        {
            ArgumentResult { Tokens: [], Parent: CommandResult } missing => $"{missing.Argument.Name} is missing.",
            OptionResult { Tokens: [var value], Option.ValueType: var type } option
                when type == typeof(long?) || type == typeof(int?) =>
                $"{option.Option.Name} takes a whole number, not '{value.Value}'.",
            _ => error.Message,
        };
}
