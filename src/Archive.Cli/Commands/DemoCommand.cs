using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Demo;
using Archive.Web.Safety;

namespace Archive.Cli.Commands;

internal static class DemoCommand
{
    private const string Introduction =
        "A simulated economy on a Brazilian-style release calendar, in dataset 'demo'. "
        + "None of these numbers is real.\n";

    private const string NextSteps = $"""
        Try next:
          archive get gdp --as-of 2023-09-30 --from 2022    what the data said on a day
          archive vintages activity                         every release of a series, a rebasing among them
          archive forecasts demo                            the records, whose ids 'explain' and 'replay' take
          archive audit                                     check the ledger's hashes
          archive import FILE                               bring your own data

        See it in charts:
          archive serve                                     then open {ServeOptions.DefaultUrl}
          archive report demo                               one HTML file to open or send
        """;

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "demo",
            "Import a simulated economy, nowcast it as releases arrive, score the nowcasts and replay them.",
            "demo"
        );
        return command.OnRun(RunAsync);
    }

    private static async Task<int> RunAsync(CommandContext context)
    {
        var output = new Output("table", file: null, table: null);
        Console.WriteLine(Introduction);

        var session = await context.OpenAsync();
        var replays = await RunDemo.RunAsync(session, ShowStepAsync, context.Cancel);
        Console.WriteLine(NextSteps);
        return replays ? ExitCode.Done : ExitCode.CheckFailed;

        async Task ShowStepAsync(Table table)
        {
            await output.ShowAsync(table);
            Console.WriteLine();
        }
    }
}
