using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Tables;

namespace Archive.Cli.Commands;

internal sealed class ForecastsCommand(ArchiveCommand command)
{
    private readonly Argument<string> _experiment = command.AddArgument("EXPERIMENT", "The experiment's name.");
    private readonly Option<string?> _model = command.AddOption("--model", "NAME", "Only this model's.");
    private readonly Option<bool> _all = command.AddFlag("--all", "Also those that a later record replaced.");
    private readonly Option<string?> _layout = command.AddOption("--layout", "plain|hubverse", "Default: plain.");
    private readonly Option<string?> _hub = command.AddOption(
        "--hub",
        "FOLDER",
        "Write hubverse files, one for each model and day, under this folder's model-output."
    );
    private readonly Option<long?> _at = command.AddAt();

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "forecasts",
            "List an experiment's forecasts.",
            "forecasts indpro",
            "forecasts indpro --model di --out forecasts.parquet",
            "forecasts indpro --hub my-hub"
        );
        var handler = new ForecastsCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Table> RunAsync(CommandContext context)
    {
        var layout = Spelling.OneOf(context.Get(_layout) ?? "plain", ["plain", "hubverse"], "layout");
        var hub = context.Get(_hub);
        var request = new ForecastListRequest
        {
            Model = context.Get(_model),
            IncludeReplaced = context.Get(_all),
            Hubverse = layout == "hubverse" || hub is not null,
        };
        var ledger = await context.OpenAtAsync(context.Get(_at));
        var forecasts = await ListForecasts.RunAsync(ledger, context.Get(_experiment), request);
        return hub is null ? forecasts : await WriteHubAsync(forecasts, hub);
    }

    /// <summary>Returns the list of the files written.</summary>
    private static async Task<Table> WriteHubAsync(Table forecasts, string hub)
    {
        var written = new List<object?[]>();
        foreach (var (relativePath, table) in ListForecasts.HubFiles(forecasts))
        {
            var path = Path.Combine(hub, relativePath);
            CreateFolderFor(path, hub);
            await OutputFile.WriteAsync(path, stream =>
                WriteTables.RunAsync(new Report([table]), OutputFormat.Csv, stream)
            );
            written.Add([path, table.Rows.Count]);
        }

        return new Table("files", ["file", "rows"], written);
    }

    private static void CreateFolderFor(string path, string hub)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(
                "output.path",
                $"The folder cannot be made ({failure.Message}).",
                "Choose another place.",
                hub
            );
        }
    }
}
