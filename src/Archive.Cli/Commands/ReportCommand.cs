using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.UseCases.Pages;
using Archive.Web.Localization;
using Archive.Web.Pages;

namespace Archive.Cli.Commands;

internal sealed class ReportCommand(ArchiveCommand command)
{
    private readonly Argument<string> _experiment = command.AddArgument("EXPERIMENT", "The experiment's name.");
    private readonly Option<string?> _file = command.AddOption(
        "--out",
        "FILE",
        "Where to write it. Default: EXPERIMENT.html."
    );
    private readonly Option<string?> _truth = command.AddOption(
        "--truth",
        "first|N|latest|90d",
        "The outcome that forecasts are drawn and scored against. Default: first."
    );
    private readonly Option<string?> _benchmark = command.AddOption(
        "--benchmark",
        "MODEL",
        "The model that the others are compared with. Default: the first."
    );
    private readonly Option<string?> _target = command.AddOption(
        "--target",
        "TARGET",
        "Of several targets, the one to draw, as 'evaluate' names it. Default: the first."
    );
    private readonly Option<string?> _model = command.AddOption(
        "--model",
        "MODEL",
        "The model whose newest forecast is explained."
    );
    private readonly Option<string?> _language = command.AddOption("--lang", "en|pt-BR", "Default: en.");
    private readonly Option<long?> _at = command.AddAt();

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "report",
            "Write an experiment's charts and tables as one HTML file that needs no server and no network.",
            "report demo",
            "report indpro --truth latest --model forest --out indpro.html",
            "report ipca --lang pt-BR"
        );
        var handler = new ReportCommand(command);
        command.AddThreads();
        return command.OnRun(handler.RunAsync);
    }

    private async Task<int> RunAsync(CommandContext context)
    {
        var name = context.Get(_experiment);
        var path = context.Get(_file) ?? $"{name}.html";
        OutputFile.Check(path);
        var language = Language.Named(context.Get(_language) ?? "en");
        var choice = new ExperimentChoice(
            context.Get(_truth),
            context.Get(_benchmark),
            context.Get(_target),
            context.Get(_model)
        );

        var session = await context.OpenAsync();
        var page = await StandalonePage.OfExperimentAsync(session, name, context.Get(_at), choice, language);
        await OutputFile.WriteAsync(path, page);
        StandardError.WriteLine($"Wrote {Path.GetFullPath(path)}; open it in a browser.");
        return ExitCode.Done;
    }
}
