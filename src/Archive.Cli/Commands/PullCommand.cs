using System.Globalization;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.Formats.Sources;
using Archive.Store.Connections;
using Archive.UseCases.Data;
using Archive.UseCases.Sessions;

namespace Archive.Cli.Commands;

internal static class PullCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "pull",
            "Fetch from a web source, and record what has changed as a new vintage.",
            "pull sgs ipca=433 24363 --dataset brazil",
            "pull focus IPCA --from 2024",
            "pull sidra 1737/63",
            "pull fred-md 2024-01..2024-06",
            "pull sources.toml --every 6h"
        );
        var source = command.Takes(
            "SOURCE",
            $"{string.Join(", ", Puller.Sources.Select(known => known.Name))}, or a .toml file that lists sources."
        );
        var codes = command.TakesMany(
            "CODE",
            "What to fetch, in the source's own terms. NAME=CODE names the series.",
            atLeastOne: false
        );
        var dataset = command.Option("--dataset", "D", "The dataset to add to. Default: the source's name.");
        var zone = command.Option(
            "--zone",
            "ZONE",
            "A new dataset's time zone, such as America/Sao_Paulo. Default: UTC."
        );
        var baseUrl = command.Option("--base-url", "URL", "Use this address instead of the service's own.");
        var from = command.Option(
            "--from",
            "P",
            "For sgs and focus: fetch only what is dated from then on, and withdraw nothing."
        );
        var frequency = command.Option("--frequency", "F", "The series' frequency, where the periods do not show it.");
        var every = command.Option("--every", "30m|6h|1d", "Pull again at this interval until stopped.");
        var timeout = command.Option<int?>("--timeout", "SECONDS", "For each request. Default: 120.");
        var retries = command.Option<int?>("--retries", "N", "Further attempts after a request fails. Default: 3.");
        var accepts = command.Flag(
            "--accept-terms",
            $"For alfred: go on after its notice. The key comes from {Puller.KeyVariable}."
        );
        var dryRun = command.Flag("--dry-run", "Fetch, show what was understood, and store nothing.");
        return command.Shows(
            async (call, output) =>
            {
                var request = new PullRequest(call.Get(source), call.Get(codes))
                {
                    Dataset = call.Get(dataset),
                    BaseUrl = call.Get(baseUrl),
                    From = call.Period(from)?.FirstDay,
                    Frequency = call.Read(frequency, text => Frequencies.Parse(text)),
                    Key = Environment.GetEnvironmentVariable(Puller.KeyVariable),
                    AcceptsTerms = call.Get(accepts),
                };
                request = request with
                {
                    Timeout = call.Get(timeout) is { } seconds ? TimeSpan.FromSeconds(seconds) : request.Timeout,
                    Retries = call.Get(retries) ?? request.Retries,
                };
                var list = SourceList.For(new(request, call.Get(zone), null));
                if (call.Read(every, Interval) is not { } interval)
                    return await OnceAsync(call, output, list, call.Get(dryRun));
                await RepeatAsync(() => OnceAsync(call, output, list, call.Get(dryRun)), interval, call.Cancel);
                return ExitCode.Done;
            }
        );
    }

    /// <summary>Each round opens the archive anew, so that a schedule outlives a restart of the database.</summary>
    private static async Task<int> OnceAsync(
        CommandContext call,
        Output output,
        IReadOnlyList<ListedSource> list,
        bool dryRun
    )
    {
        await using var session = await Session.OpenAsync(call.Settings, new Messages());
        var (summary, failures) = await PullSources.RunAsync(session, list, dryRun, call.Cancel);
        if (summary is not null)
            await output.ShowAsync(summary);
        return failures.Count == 0 ? ExitCode.Done
            : summary is null && failures.All(failure => failure is RefusalException) ? ExitCode.Refused
            : ExitCode.Unavailable;
    }

    private static async Task RepeatAsync(Func<Task> round, TimeSpan interval, CancellationToken cancel)
    {
        using var timer = new PeriodicTimer(interval);
        while (!cancel.IsCancellationRequested)
        {
            try
            {
                await round();
            }
            catch (Exception failure)
                when (failure is OperationCanceledException || Outages.Describe(failure) is not null)
            {
                Messages.Tell(
                    cancel.IsCancellationRequested
                        ? "Stopped."
                        : $"error: {(Outages.Describe(failure) ?? failure).Message}"
                );
            }
            await ((Task)timer.WaitForNextTickAsync(cancel).AsTask()).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing
            );
        }
    }

    private static TimeSpan Interval(string text) =>
        text is [.. var digits, var unit]
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
        && count
            * (
                unit switch
                {
                    's' => 1L,
                    'm' => 60,
                    'h' => 3600,
                    'd' => 86_400,
                    _ => 0,
                }
            )
            is > 0
                and <= 31 * 86_400
                and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new RefusalException(
                "usage.invalid",
                $"'{text}' is not an interval.",
                "Write it as 90s, 30m, 6h or 1d, up to 31d."
            );
}
