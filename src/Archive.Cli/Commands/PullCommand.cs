using System.CommandLine;
using System.Globalization;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Data;
using Archive.UseCases.Operations;
using Archive.UseCases.Sessions;

namespace Archive.Cli.Commands;

internal sealed class PullCommand(ArchiveCommand command)
{
    private const long SecondsADay = 86_400;
    private const long MaxIntervalSeconds = 31 * SecondsADay;

    private readonly Argument<string> _source = command.AddArgument(
        "SOURCE",
        $"{string.Join(", ", PullSources.Names)}, or a .toml file that lists sources."
    );
    private readonly Argument<string[]> _codes = command.AddListArgument(
        "CODE",
        "What to fetch, in the source's own terms. NAME=CODE names the series.",
        atLeastOne: false
    );
    private readonly Option<string?> _dataset = command.AddOption(
        "--dataset",
        "D",
        "The dataset to add to. Default: the source's name."
    );
    private readonly Option<string?> _zone = command.AddOption(
        "--zone",
        "ZONE",
        "A new dataset's time zone, such as America/Sao_Paulo. Default: UTC."
    );
    private readonly Option<string?> _baseUrl = command.AddOption(
        "--base-url",
        "URL",
        "Use this address instead of the service's own."
    );
    private readonly Option<string?> _from = command.AddOption(
        "--from",
        "P",
        "For sgs and focus: fetch only what is dated from then on, and withdraw nothing."
    );
    private readonly Option<string?> _frequency = command.AddOption(
        "--frequency",
        "F",
        "The series' frequency, where the periods do not show it."
    );
    private readonly Option<string?> _every = command.AddOption(
        "--every",
        "30m|6h|1d",
        "Pull again at this interval until stopped."
    );
    private readonly Option<int?> _timeout = command.AddOption<int?>(
        "--timeout",
        "SECONDS",
        "For each request. Default: 120."
    );
    private readonly Option<int?> _retries = command.AddOption<int?>(
        "--retries",
        "N",
        "Further attempts after a request fails. Default: 3."
    );
    private readonly Option<bool> _acceptTerms = command.AddFlag(
        "--accept-terms",
        $"For alfred: go on after its notice. The key comes from {PullSources.KeyVariable}."
    );
    private readonly Option<bool> _dryRun = command.AddFlag(
        "--dry-run",
        "Fetch, show what was understood, and store nothing."
    );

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
        var handler = new PullCommand(command);
        return command.OnRunWithOutput(handler.RunAsync);
    }

    private async Task<int> RunAsync(CommandContext context, Output output)
    {
        var request = new PullSourcesRequest(context.Get(_source), context.Get(_codes))
        {
            Dataset = context.Get(_dataset),
            Zone = context.Get(_zone),
            BaseUrl = context.Get(_baseUrl),
            From = context.GetPeriod(_from)?.FirstDay,
            Frequency = context.GetFrequency(_frequency),
            AcceptsTerms = context.Get(_acceptTerms),
            TimeoutSeconds = context.Get(_timeout),
            Retries = context.Get(_retries),
        };
        var plan = PullSources.Plan(request);
        var interval = context.Parse(_every, ParseInterval);
        if (interval is null)
            return await PullOnceAsync(context, output, plan);

        await RepeatAsync(() => PullOnceAsync(context, output, plan), interval.Value, context.Cancel);
        return ExitCode.Done;
    }

    private async Task<int> PullOnceAsync(CommandContext context, Output output, PullPlan plan)
    {
        // Each round opens the archive anew, so that a schedule outlives a restart of the database.
        await using var session = await Session.OpenAsync(context.Settings, context.Feedback);
        var result = await PullSources.RunAsync(session, plan, context.Get(_dryRun), context.Cancel);
        if (result.Summary is not null)
            await output.ShowAsync(result.Summary);

        if (result.Failures.Count == 0)
            return ExitCode.Done;

        var allRefused = result.Summary is null && result.Failures.All(failure => failure is RefusalException);
        return allRefused ? ExitCode.Refused : ExitCode.Unavailable;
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
                when (failure is OperationCanceledException || ClassifyFailure.AsOutage(failure) is not null)
            {
                var cause = ClassifyFailure.AsOutage(failure) ?? failure;
                StandardError.WriteLine(cancel.IsCancellationRequested ? "Stopped." : $"error: {cause.Message}");
            }

            Task nextTick = timer.WaitForNextTickAsync(cancel).AsTask();
            await nextTick.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static TimeSpan ParseInterval(string text)
    {
        var seconds = 0L;
        if (text.Length > 0 && int.TryParse(text[..^1], NumberStyles.None, CultureInfo.InvariantCulture, out var count))
            seconds = count * SecondsIn(text[^1]);

        if (seconds is <= 0 or > MaxIntervalSeconds)
            throw new RefusalException(
                "usage.invalid",
                $"'{text}' is not an interval.",
                "Write it as 90s, 30m, 6h or 1d, up to 31d."
            );

        return TimeSpan.FromSeconds(seconds);
    }

    /// <summary>0 for a letter that is no unit.</summary>
    private static long SecondsIn(char unit) =>
        unit switch
        {
            's' => 1,
            'm' => 60,
            'h' => 3600,
            'd' => SecondsADay,
            _ => 0,
        };
}
