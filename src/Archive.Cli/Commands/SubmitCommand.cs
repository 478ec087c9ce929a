using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.UseCases.Data;

namespace Archive.Cli.Commands;

internal sealed class SubmitCommand(ArchiveCommand command)
{
    private readonly Argument<string[]> _paths = command.AddListArgument(
        "FILE",
        "Files, folders or archives: model,origin,target,period,value; hubverse; SPF; Focus; Bank of England.",
        atLeastOne: true
    );
    private readonly Option<string?> _experiment = command.AddOption(
        "--experiment",
        "NAME",
        "The experiment that they join. A new name starts one."
    );
    private readonly Option<string?> _model = command.AddOption("--model", "NAME", "The name for a file's one model.");
    private readonly Option<string[]> _targets = command.AddOption<string[]>(
        "--target",
        "[LABEL=]SERIES",
        "The series that the file's target, or the one so labelled, stands for. May be repeated."
    );
    private readonly Option<string?> _transform = command.AddOption(
        "--transform",
        "T",
        "The transform that the values are in. Default: the file's, else the experiment's."
    );
    private readonly Option<bool> _fromLevels = command.AddFlag(
        "--from-levels",
        "The values are levels: compute the transform along each forecast's own path."
    );
    private readonly Option<string?> _dates = command.AddOption(
        "--dates",
        "FILE",
        "The SPF's list of deadlines. Default: spf-release-dates.txt beside the file."
    );
    private readonly Option<string?> _dataset = command.AddDataset();
    private readonly Option<string?> _format = command.AddOption(
        "--format",
        string.Join('|', SubmitFiles.Layouts),
        "The layout, where detection picks the wrong one."
    );
    private readonly Option<string?> _frequency = command.AddOption(
        "--frequency",
        "F",
        "The frequency of the periods forecast. Default: the target's."
    );
    private readonly FileConventionOptions _conventions = new(command);
    private readonly Option<bool> _dryRun = command.AddFlag(
        "--dry-run",
        "Show what was understood, and store nothing."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "submit",
            "Record forecasts made elsewhere, "
                + "with the origin that they claim and the time at which they were received.",
            "submit ours.csv --experiment indpro",
            "submit meanGrowth.xlsx --experiment gdp --target RGDP=GDPC1",
            "submit hub/model-output --experiment covid --dry-run"
        );
        var handler = new SubmitCommand(command);
        handler._experiment.Required = true;
        return command.OnAnswer(handler.RunAsync);
    }

    private Task<Report> RunAsync(CommandContext context)
    {
        var request = new SubmitFilesRequest(context.Get(_experiment)!)
        {
            Model = context.Get(_model),
            Targets = context.Get(_targets) ?? [],
            Transform = context.Get(_transform),
            FromLevels = context.Get(_fromLevels),
            Dates = context.Get(_dates),
            Reading = _conventions.Read(context) with
            {
                Dataset = context.Get(_dataset),
                Format = context.Get(_format),
                Frequency = context.GetFrequency(_frequency),
            },
            DryRun = context.Get(_dryRun),
        };
        return SubmitFiles.FromPathsAsync(context.OpenAsync, context.Get(_paths), request);
    }
}
