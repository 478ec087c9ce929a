using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.Formats.Submissions;
using Archive.Formats.Writers;
using Archive.Queries;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal static class ForecastsCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "forecasts",
            "List an experiment's forecasts.",
            "forecasts indpro",
            "forecasts indpro --model di --out forecasts.parquet",
            "forecasts indpro --hub my-hub"
        );
        var name = command.Takes("EXPERIMENT", "The experiment's name.");
        var model = command.Option("--model", "NAME", "Only this model's.");
        var all = command.Flag("--all", "Also those that a later record replaced.");
        var layout = command.Option("--layout", "plain|hubverse", "Default: plain.");
        var hub = command.Option(
            "--hub",
            "FOLDER",
            "Write hubverse files, one for each model and day, under this folder's model-output."
        );
        var at = command.At();
        return command.Answers(async call =>
        {
            var isHubverse =
                OptionChecks.OneOf(call.Get(layout) ?? "plain", ["plain", "hubverse"], "layout") == "hubverse"
                || call.Get(hub) is not null;
            var records = await ExperimentRecords.LoadAsync(await call.OpenAsync(), call.Get(name), call.Get(at));
            var table = ForecastList.Of(
                records,
                new()
                {
                    Model = call.Get(model),
                    IncludeReplaced = call.Get(all),
                    Hubverse = isHubverse,
                }
            );
            return call.Get(hub) is { } folder ? await WriteHubAsync(table, folder) : table;
        });
    }

    private static async Task<Table> WriteHubAsync(Table forecasts, string folder)
    {
        var written = new List<object?[]>();
        foreach (var (relative, table) in HubverseExport.Files(forecasts))
        {
            var path = Path.Combine(folder, relative);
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
                    folder
                );
            }
            await OutputFile.WriteAsync(path, stream => TableWriter.WriteAsync(new([table]), TableFormat.Csv, stream));
            written.Add([path, table.Rows.Count]);
        }
        return new("files", ["file", "rows"], written);
    }
}
