using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Core;

namespace Archive.Cli.Commands;

internal static class CompletionCommand
{
    private static readonly string[] Shells = ["bash", "zsh", "fish"];

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "completion",
            "Print a script that completes commands and options. Load it from your shell's start-up file.",
            "completion bash > ~/.local/share/bash-completion/completions/archive",
            "completion fish > ~/.config/fish/completions/archive.fish"
        );
        var shell = command.Takes("SHELL", "bash, zsh or fish.");
        return command.Does(call =>
        {
            var commands = CommandRegistry.Root([]).Subcommands;
            Console.WriteLine(
                call.Get(shell) switch
                {
                    "bash" => Bash(commands),
                    "zsh" => "autoload -U +X bashcompinit && bashcompinit\n" + Bash(commands),
                    "fish" => Fish(commands),
                    var other => throw new RefusalException(
                        "usage.invalid",
                        $"There is no completion for '{other}'.",
                        Spelling.Suggest(other, Shells)
                    ),
                }
            );
            return Task.FromResult(ExitCode.Done);
        });
    }

    private static string Bash(IList<Command> commands) =>
        $$"""
            _archive() {
              local word=${COMP_WORDS[COMP_CWORD]} choices=
              if [ "$COMP_CWORD" = 1 ]; then
                choices="{{string.Join(' ', commands.Select(command => command.Name))}}"
              elif [[ $word == -* ]]; then
                case ${COMP_WORDS[1]} in
            {{string.Join(
                '\n',
                commands.Select(command =>
                    $"      {command.Name}) choices=\"{string.Join(' ', command.Options.Select(option => option.Name).Append("--help"))}\" ;;"
                )
            )}}
                esac
              fi
              COMPREPLY=($(compgen -W "$choices" -- "$word"))
            }
            complete -o default -F _archive archive ./archive
            """;

    private static string Fish(IList<Command> commands) =>
        string.Join(
            '\n',
            commands.SelectMany(command =>
                command
                    .Options.Select(option =>
                        $"complete -c archive -n '__fish_seen_subcommand_from {command.Name}' -l {option.Name[2..]} -d {Quoted(option.Description)}"
                    )
                    .Prepend(
                        $"complete -c archive -f -n __fish_use_subcommand -a {command.Name} -d {Quoted(command.Description)}"
                    )
            )
        );

    private static string Quoted(string? text) =>
        $"'{text?.Split('\n')[0].Replace("\\", "\\\\", StringComparison.Ordinal).Replace("'", "\\'", StringComparison.Ordinal)}'";
}
