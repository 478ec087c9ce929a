using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Core;

namespace Archive.Cli.Commands;

internal sealed class CompletionCommand(ArchiveCommand command)
{
    private static readonly string[] Shells = ["bash", "zsh", "fish"];

    private readonly Argument<string> _shell = command.AddArgument("SHELL", "bash, zsh or fish.");

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "completion",
            "Print a script that completes commands and options. Load it from your shell's start-up file.",
            "completion bash > ~/.local/share/bash-completion/completions/archive",
            "completion fish > ~/.config/fish/completions/archive.fish"
        );
        var handler = new CompletionCommand(command);
        return command.OnRun(handler.RunAsync);
    }

    private Task<int> RunAsync(CommandContext context)
    {
        var shell = context.Get(_shell);
        var commands = CommandRegistry.Root([]).Subcommands;
        var script = shell switch
        {
            "bash" => BashScript(commands),
            "zsh" => "autoload -U +X bashcompinit && bashcompinit\n" + BashScript(commands),
            "fish" => string.Join('\n', commands.SelectMany(FishLines)),
            _ => throw new RefusalException(
                "usage.invalid",
                $"There is no completion for '{shell}'.",
                Spelling.Suggest(shell, Shells)
            ),
        };
        Console.WriteLine(script);
        return Task.FromResult(ExitCode.Done);
    }

    private static string BashScript(IList<Command> commands)
    {
        var names = string.Join(' ', commands.Select(command => command.Name));
        var cases = string.Join('\n', commands.Select(BashCase));
        return $$"""
            _archive() {
              local word=${COMP_WORDS[COMP_CWORD]} choices=
              if [ "$COMP_CWORD" = 1 ]; then
                choices="{{names}}"
              elif [[ $word == -* ]]; then
                case ${COMP_WORDS[1]} in
            {{cases}}
                esac
              fi
              COMPREPLY=($(compgen -W "$choices" -- "$word"))
            }
            complete -o default -F _archive archive ./archive
            """;
    }

    private static string BashCase(Command command)
    {
        var options = string.Join(' ', command.Options.Select(option => option.Name).Append("--help"));
        return $"      {command.Name}) choices=\"{options}\" ;;";
    }

    private static IEnumerable<string> FishLines(Command command)
    {
        yield return $"complete -c archive -f -n __fish_use_subcommand -a {command.Name} "
            + $"-d {FishQuote(command.Description)}";
        foreach (var option in command.Options)
            yield return $"complete -c archive -n '__fish_seen_subcommand_from {command.Name}' "
                + $"-l {option.Name[2..]} -d {FishQuote(option.Description)}";
    }

    /// <summary>The first line of a description, as a quoted word.</summary>
    private static string FishQuote(string? description)
    {
        var firstLine = description?.Split('\n')[0] ?? "";
        var escaped = firstLine
            .Replace("\\", "\\\\", StringComparison.Ordinal)
            .Replace("'", "\\'", StringComparison.Ordinal);
        return $"'{escaped}'";
    }
}
