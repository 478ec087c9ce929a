using System.Text;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal static class NewCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "new",
            "Write a commented experiment file for the data in the archive.",
            "new INDPRO --out indpro.toml",
            "new mine.toml --target brazil/ipca"
        );
        var first = command.MayTake(
            "SERIES|FILE.toml",
            "The series to forecast, or the file to write. Default: the first series, on stdout."
        );
        var target = command.Option("--target", "SERIES", "The series to forecast.");
        var dataset = command.Dataset();
        var file = command.Option("--out", "FILE", "The file to write. It must not exist.");
        return command.Does(async call =>
        {
            var namesFile = call.Get(first)?.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) == true;
            var series = call.Get(target) ?? (namesFile ? null : call.Get(first));
            var path = call.Get(file) ?? (namesFile ? call.Get(first) : null);
            if (File.Exists(path))
                throw new RefusalException(
                    "output.exists",
                    "The file exists.",
                    "Choose another name, or remove it first.",
                    path
                );
            var text = ExperimentTemplate.For(
                await call.DataAsync([], call.Get(dataset), at: null),
                series,
                call.Get(dataset),
                Path.GetFileNameWithoutExtension(path)
            );
            if (path is null)
            {
                Console.Write(text);
                return ExitCode.Done;
            }
            await OutputFile.WriteAsync(path, stream => stream.WriteAsync(Encoding.UTF8.GetBytes(text)).AsTask());
            Messages.Tell($"Wrote {path}. Read it through, then: archive run {path}");
            return ExitCode.Done;
        });
    }
}
