using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Web.Pages;
using Archive.Web.Views;

namespace Archive.Cli.Commands;

internal static class ReportCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "report",
            "Write an experiment's charts and tables as one HTML file that needs no server and no network.",
            "report demo",
            "report indpro --truth latest --model forest --out indpro.html",
            "report ipca --lang pt-BR"
        );
        var name = command.Takes("EXPERIMENT", "The experiment's name.");
        var file = command.Option("--out", "FILE", "Where to write it. Default: EXPERIMENT.html.");
        var truth = command.Option(
            "--truth",
            "first|N|latest|90d",
            "The outcome that forecasts are drawn and scored against. Default: first."
        );
        var benchmark = command.Option(
            "--benchmark",
            "MODEL",
            "The model that the others are compared with. Default: the first."
        );
        var target = command.Option(
            "--target",
            "TARGET",
            "Of several targets, the one to draw, as 'evaluate' names it. Default: the first."
        );
        var model = command.Option("--model", "MODEL", "The model whose newest forecast is explained.");
        var language = command.Option("--lang", "en|pt-BR", "Default: en.");
        var at = command.At();
        command.Threads();
        return command.Does(async call =>
        {
            var path = OutputFile.Checked(call.Get(file) ?? $"{call.Get(name)}.html");
            var words = Language.Named(call.Get(language) ?? "en");
            var choice = new ExperimentChoice(call.Get(truth), call.Get(benchmark), call.Get(target), call.Get(model));
            var page = await StandalonePage.OfExperimentAsync(
                await call.OpenAsync(),
                call.Get(name),
                call.Get(at),
                choice,
                words
            );
            await OutputFile.WriteAsync(path, stream => stream.WriteAsync(page).AsTask());
            Messages.Tell($"Wrote {Path.GetFullPath(path)}; open it in a browser.");
            return ExitCode.Done;
        });
    }
}
