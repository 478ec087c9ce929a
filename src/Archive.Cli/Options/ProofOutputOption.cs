using System.CommandLine;
using System.Text;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;

namespace Archive.Cli.Options;

/// <summary>The <c>--out</c> of a command that prints a text to hand over, whose every byte matters.</summary>
internal sealed class ProofOutputOption(ArchiveCommand command)
{
    private readonly Option<string?> _file = command.AddOption("--out", "FILE", "Write it to this file.");

    /// <summary>Checks the path before anything is signed, and then writes the text there or to stdout.</summary>
    public async Task<int> WriteAsync(CommandContext context, Func<CommandContext, Task<string>> makeText)
    {
        var path = context.Get(_file);
        if (path is not null)
            OutputFile.Check(path);

        var bytes = Encoding.ASCII.GetBytes(await makeText(context));
        if (path is null)
        {
            await using var stdout = Console.OpenStandardOutput();
            await stdout.WriteAsync(bytes);
            return ExitCode.Done;
        }

        if (Path.GetFullPath(path) == Path.GetFullPath(context.Settings.KeyFile))
            throw new RefusalException("output.exists", "This is the private key.", "Name another file.", path);

        await OutputFile.WriteAsync(path, bytes);
        return ExitCode.Done;
    }
}
