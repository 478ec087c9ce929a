using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Formats.Submissions;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal static class SubmitCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "submit",
            "Record forecasts made elsewhere, with the origin that they claim and the time at which they were received.",
            "submit ours.csv --experiment indpro",
            "submit meanGrowth.xlsx --experiment gdp --target RGDP=GDPC1",
            "submit hub/model-output --experiment covid --dry-run"
        );
        var paths = command.TakesMany(
            "FILE",
            "Files, folders or archives: model,origin,target,period,value; hubverse; SPF; Focus; Bank of England.",
            atLeastOne: true
        );
        var experiment = command.Option(
            "--experiment",
            "NAME",
            "The experiment that they join. A new name starts one."
        );
        experiment.Required = true;
        var model = command.Option("--model", "NAME", "The name for a file's one model.");
        var targets = command.Option<string[]>(
            "--target",
            "[LABEL=]SERIES",
            "The series that the file's target, or the one so labelled, stands for. May be repeated."
        );
        var transform = command.Option(
            "--transform",
            "T",
            "The transform that the values are in. Default: the file's, else the experiment's."
        );
        var fromLevels = command.Flag(
            "--from-levels",
            "The values are levels: compute the transform along each forecast's own path."
        );
        var dates = command.Option(
            "--dates",
            "FILE",
            "The SPF's list of deadlines. Default: spf-release-dates.txt beside the file."
        );
        var dataset = command.Dataset();
        var format = command.Option(
            "--format",
            string.Join('|', SubmissionReader.Formats),
            "The layout, where detection picks the wrong one."
        );
        var frequency = command.Option(
            "--frequency",
            "F",
            "The frequency of the periods forecast. Default: the target's."
        );
        var writing = new FileConventionOptions(command);
        var dryRun = command.Flag("--dry-run", "Show what was understood, and store nothing.");
        return command.Answers(async call =>
        {
            var options = new SubmitOptions
            {
                Model = call.Get(model),
                Targets = call.Get(targets) ?? [],
                Transform = call.Get(transform),
                FromLevels = call.Get(fromLevels),
                Dates = call.Get(dates),
                Reading = writing.Read(call) with
                {
                    Dataset = call.Get(dataset),
                    Format = call.Get(format),
                    Frequency = call.Read(frequency, text => Frequencies.Parse(text)),
                },
            };
            var files = SubmissionReader.Read(call.Get(paths), options);
            return await SubmitForecasts.RunAsync(
                await call.OpenAsync(),
                call.Get(experiment)!,
                files,
                options,
                call.Get(dryRun)
            );
        });
    }
}
