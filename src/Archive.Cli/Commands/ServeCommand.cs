using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Web;
using Archive.Web.Safety;
using Archive.Workers.Hosting;

namespace Archive.Cli.Commands;

internal static class ServeCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "serve",
            "Serve the pages, the API and the FRED-compatible routes, and work as a worker, until stopped.",
            "serve",
            "serve --urls http://127.0.0.1:9000",
            "serve --urls http://0.0.0.0:8080 --host archive.example.org --public"
        );
        var urls = command.Option(
            "--urls",
            "URL",
            $"Where to listen; separate several with ';'. Default: {ServeOptions.DefaultUrl}."
        );
        var hosts = command.Option<string[]>(
            "--host",
            "NAME",
            "A host name by which others reach it, as through a proxy. Reading then needs a token."
        );
        var isPublic = command.Flag("--public", "Let anyone who can reach it read without a token.");
        var body = command.Option<int?>(
            "--max-body",
            "MB",
            $"The largest upload, or export. Default: {ServeOptions.DefaultMegabytes}."
        );
        var cells = command.Option<int?>(
            "--max-cells",
            "N",
            $"The most cells in one answer. Default: {ServeOptions.DefaultCells}."
        );
        var rate = command.Option<int?>(
            "--max-rate",
            "N",
            $"Requests a second from one address. Default: {ServeOptions.DefaultRate}, or no limit where only this machine is served."
        );
        var replays = command.Option<int?>(
            "--max-replays",
            "N",
            $"Replays, explanations, analyses and audits at a time. Default: {ServeOptions.DefaultReplays}."
        );
        command.Threads();
        return command.Does(async call =>
        {
            var options = new ServeOptions(call.Get(urls) ?? ServeOptions.DefaultUrl)
            {
                Hosts = call.Get(hosts) ?? [],
                IsPublic = call.Get(isPublic),
                MaxMegabytes = call.Get(body) ?? ServeOptions.DefaultMegabytes,
                MaxCells = call.Get(cells) ?? ServeOptions.DefaultCells,
                Rate = call.Get(rate),
                MaxReplays = call.Get(replays) ?? ServeOptions.DefaultReplays,
            }.Checked();
            var stop = call.Cancel;
            var session = await call.OpenAsync(isBrief: false);
            await using var server = await WebServer.StartAsync(session, options);
            await using var worker = await WorkerHost.StartWatchingAsync(
                session.Ledger,
                session.Settings.Workers,
                healthFile: null,
                stop
            );
            Messages.Tell(
                $"Serving {string.Join(" and ", server.Addresses)} until Ctrl-C. "
                    + (options.IsOpenToRead ? "Writing needs a token" : "Reading and writing need a token")
                    + ": see 'archive token --help'."
            );
            await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return ExitCode.Done;
        });
    }
}
