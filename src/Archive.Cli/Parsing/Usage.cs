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
        var command = parsed.CommandResult.Command;
        var asksForHelpOrVersion = parsed.Action is not (null or ParseErrorAction) && parsed.Action != command.Action;
        if (asksForHelpOrVersion)
            return;

        if (command is not ArchiveCommand)
            CheckCommandName(parsed, command);

        CheckOptionNames(parsed, command, arguments);

        if (parsed.Errors.Count > 0)
            throw new RefusalException("usage.invalid", Describe(parsed.Errors[0]), HelpHint(command));
    }

    private static void CheckCommandName(ParseResult parsed, Command root)
    {
        if (parsed.UnmatchedTokens.Count == 0 || LooksLikeOption(parsed.UnmatchedTokens[0]))
            return;

        var word = parsed.UnmatchedTokens[0];
        throw new RefusalException(
            "usage.command",
            $"'{word}' is not a command.",
            Spelling.Suggest(word, root.Subcommands.Select(known => known.Name), HelpHint(root))
        );
    }

    /// <summary>The parser would take a misspelt option for one more series or path.</summary>
    private static void CheckOptionNames(ParseResult parsed, Command command, string[] arguments)
    {
        var tokens = command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []);
        var values = tokens.Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        var afterDoubleDash = arguments.SkipWhile(word => word != "--");
        var unknown = values.FirstOrDefault(value => LooksLikeOption(value) && !afterDoubleDash.Contains(value));
        if (unknown is null)
            return;

        var name = unknown.Split('=')[0];
        var known = command.Options.Select(option => option.Name).Append("--help");
        var nearest = Spelling.Nearest("--" + name.TrimStart('-'), known);
        throw new RefusalException(
            "usage.option",
            $"'{name}' is not an option of '{command.Name}'.",
            nearest is null ? HelpHint(command) : $"Did you mean '{nearest}'?"
        );
    }

    /// <summary>True for <c>-x</c>, <c>-word</c> and <c>--word</c>; not for a negative number or a lone dash.</summary>
    private static bool LooksLikeOption(string word)
    {
        if (word.Length < 2 || word[0] != '-')
            return false;

        return word.Length == 2 ? char.IsAsciiLetterLower(word[1]) : word[1] == '-' || char.IsAsciiLetter(word[1]);
    }

    private static string HelpHint(Command command)
    {
        if (command is not ArchiveCommand)
            return "See 'archive --help'.";

        var words = command.Parents.FirstOrDefault() is ArchiveCommand parent
            ? $"{parent.Name} {command.Name}"
            : command.Name;
        return $"See 'archive {words} --help'.";
    }

    private static string Describe(ParseError error) =>
        error.SymbolResult switch
        {
            ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing => $"{missing.Argument.Name} is missing.",
            OptionResult { Tokens.Count: 1 } given when TakesWholeNumber(given.Option) =>
                $"{given.Option.Name} takes a whole number, not '{given.Tokens[0].Value}'.",
            _ => error.Message,
        };

    private static bool TakesWholeNumber(Option option) =>
        option.ValueType == typeof(long?) || option.ValueType == typeof(int?);
}
