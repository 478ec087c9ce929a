using System.CommandLine;
using System.Runtime.InteropServices;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.Experiments;
using Archive.Store.Connections;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.Cli.Parsing;

/// <summary>One run of a command: its values, its archive, and the request to stop.</summary>
internal sealed class CommandContext(ParseResult parsed) : IAsyncDisposable
{
    private readonly List<PosixSignalRegistration> _signals = [];
    private CancellationTokenSource? _stop;
    private Session? _session;

    /// <summary>From the environment, and from --threads where the command has it.</summary>
    public ArchiveSettings Settings => field ??= ReadSettings();

    /// <summary>
    /// Once a command asks for this, the first Ctrl-C or SIGTERM only cancels it, so that the command can end in order. A second ends the process.
    /// </summary>
    public CancellationToken Cancel => (_stop ??= Listen()).Token;

    public bool HasStored => _session?.Ledger.HasAppended == true;

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    /// <summary>
    /// The option's text as <paramref name="parse"/> reads it, with the option's name as the place of any refusal. Null when it was not given.
    /// </summary>
    public T? Read<T>(Option<string?> option, Func<string, T> parse)
        where T : struct
    {
        try
        {
            return Get(option) is { } text ? parse(text) : null;
        }
        catch (RefusalException refused) when (refused.Refusal.Place is null)
        {
            throw new RefusalException(refused.Refusal with { Place = option.Name });
        }
    }

    public Moment? Moment(Option<string?> option) => Read(option, Core.Moment.Parse);

    public TimePeriod? Period(Option<string?> option) => Read(option, TimePeriod.Parse);

    /// <summary>Opens the archive, starting its embedded server if need be. Check what can be checked before this.</summary>
    public async Task<Session> OpenAsync(bool isBrief = true) =>
        _session ??= await Session.OpenAsync(Settings, new Messages(), isBrief);

    /// <summary>Opens the archive and loads the series named, or all of them.</summary>
    public async Task<InformationSet> DataAsync(
        IReadOnlyList<string> series,
        string? dataset,
        long? at,
        Moment? asOf = null
    )
    {
        Sql.ReadsBlock = true;
        return await (await OpenAsync()).DataAsync(series, dataset, at, asOf);
    }

    public async Task<Experiment> ExperimentAsync(string path, bool allowsPrograms = false)
    {
        var experiment = await ExperimentFiles.ReadAsync(path, () => OpenAsync());
        return allowsPrograms ? LocalPrograms.Allow(experiment, path, Cancel) : experiment;
    }

    public async ValueTask DisposeAsync()
    {
        _signals.ForEach(signal => signal.Dispose());
        _stop?.Dispose();
        if (_session is not null)
            await _session.DisposeAsync();
    }

    private ArchiveSettings ReadSettings()
    {
        var settings = ArchiveSettings.FromEnvironment();
        var option =
            parsed.CommandResult.Command.Options.FirstOrDefault(option => option.Name == "--threads") as Option<int?>;
        return (option is null ? null : Get(option)) is not { } threads ? settings
            : threads is >= 1 and <= ArchiveSettings.MaxThreads ? settings with { Threads = threads }
            : throw new RefusalException(
                "usage.invalid",
                $"{threads} is not a number of threads.",
                $"Use 1 to {ArchiveSettings.MaxThreads}.",
                "--threads"
            );
    }

    private CancellationTokenSource Listen()
    {
        var stop = new CancellationTokenSource();
        foreach (var signal in new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM })
        {
            _signals.Add(PosixSignalRegistration.Create(signal, context =>
                {
                    context.Cancel = !stop.IsCancellationRequested;
                    _ = stop.CancelAsync();
                }));
        }
        return stop;
    }
}
