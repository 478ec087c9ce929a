using System.CommandLine;
using System.Text;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal sealed class NewCommand(ArchiveCommand command)
{
    private readonly Argument<string?> _seriesOrFile = command.AddOptionalArgument(
        "SERIES|FILE.toml",
        "The series to forecast, or the file to write. Default: the first series, on stdout."
    );
    private readonly Option<string?> _target = command.AddOption("--target", "SERIES", "The series to forecast.");
    private readonly Option<string?> _dataset = command.AddDataset();
    private readonly Option<string?> _file = command.AddOption(
        "--out",
        "FILE",
        "The file to write. It must not exist."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "new",
            "Write a commented experiment file for the data in the archive.",
            "new INDPRO --out indpro.toml",
            "new mine.toml --target brazil/ipca"
        );
        var handler = new NewCommand(command);
        return command.OnRun(handler.RunAsync);
    }

    private async Task<int> RunAsync(CommandContext context)
    {
        var argument = context.Get(_seriesOrFile);
        var isFile = argument is not null && argument.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);
        var series = context.Get(_target) ?? (isFile ? null : argument);
        var path = context.Get(_file) ?? (isFile ? argument : null);
        if (File.Exists(path))
            throw new RefusalException(
                "output.exists",
                "The file exists.",
                "Choose another name, or remove it first.",
                path
            );

        var ledger = await context.OpenForQueryAsync(at: null);
        var name = Path.GetFileNameWithoutExtension(path);
        var text = await DraftExperiment.RunAsync(ledger, series, context.Get(_dataset), name);
        if (path is null)
        {
            Console.Write(text);
            return ExitCode.Done;
        }

        await OutputFile.WriteAsync(path, Encoding.UTF8.GetBytes(text));
        StandardError.WriteLine($"Wrote {path}. Read it through, then: archive run {path}");
        return ExitCode.Done;
    }
}
