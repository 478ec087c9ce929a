using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.UseCases.Operations;
using Archive.Web;
using Archive.Web.Safety;

namespace Archive.Cli.Commands;

internal sealed class ServeCommand(ArchiveCommand command)
{
    private readonly Option<string?> _urls = command.AddOption(
        "--urls",
        "URL",
        $"Where to listen; separate several with ';'. Default: {ServeOptions.DefaultUrl}."
    );
    private readonly Option<string[]> _hosts = command.AddOption<string[]>(
        "--host",
        "NAME",
        "A host name by which others reach it, as through a proxy. Reading then needs a token."
    );
    private readonly Option<bool> _public = command.AddFlag(
        "--public",
        "Let anyone who can reach it read without a token."
    );
    private readonly Option<int?> _maxBody = command.AddOption<int?>(
        "--max-body",
        "MB",
        $"The largest upload, or export. Default: {ServeOptions.DefaultMegabytes}."
    );
    private readonly Option<int?> _maxCells = command.AddOption<int?>(
        "--max-cells",
        "N",
        $"The most cells in one answer. Default: {ServeOptions.DefaultCells}."
    );
    private readonly Option<int?> _maxRate = command.AddOption<int?>(
        "--max-rate",
        "N",
        $"Requests a second from one address. Default: {ServeOptions.DefaultRate}, "
            + "or no limit where only this machine is served."
    );
    private readonly Option<int?> _maxReplays = command.AddOption<int?>(
        "--max-replays",
        "N",
        $"Replays, explanations, analyses and audits at a time. Default: {ServeOptions.DefaultReplays}."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "serve",
            "Serve the pages, the API and the FRED-compatible routes, and work as a worker, until stopped.",
            "serve",
            "serve --urls http://127.0.0.1:9000",
            "serve --urls http://0.0.0.0:8080 --host archive.example.org --public"
        );
        var handler = new ServeCommand(command);
        command.AddThreads();
        return command.OnRun(handler.RunAsync);
    }

    private async Task<int> RunAsync(CommandContext context)
    {
        var options = ReadOptions(context).Checked();

        // Asked for first, so that a signal during the start also ends the server in order.
        var cancel = context.Cancel;
        var session = await context.OpenToStayAsync();
        await using var server = await WebServer.StartAsync(session, options);
        await using var worker = await HostWorker.StartAsync(session, healthFile: null, cancel);

        var addresses = string.Join(" and ", server.Addresses);
        var access = options.IsOpenToRead ? "Writing needs a token" : "Reading and writing need a token";
        StandardError.WriteLine($"Serving {addresses} until Ctrl-C. {access}: see 'archive token --help'.");
        await context.WaitUntilStoppedAsync();
        return ExitCode.Done;
    }

    private ServeOptions ReadOptions(CommandContext context) =>
        new(context.Get(_urls) ?? ServeOptions.DefaultUrl)
        {
            Hosts = context.Get(_hosts) ?? [],
            IsPublic = context.Get(_public),
            MaxMegabytes = context.Get(_maxBody) ?? ServeOptions.DefaultMegabytes,
            MaxCells = context.Get(_maxCells) ?? ServeOptions.DefaultCells,
            Rate = context.Get(_maxRate),
            MaxReplays = context.Get(_maxReplays) ?? ServeOptions.DefaultReplays,
        };
}
