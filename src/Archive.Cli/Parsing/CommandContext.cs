using System.CommandLine;
using System.Runtime.InteropServices;
using Archive.Cli.Terminal;
using Archive.Core;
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

    public Feedback Feedback { get; } = new ConsoleFeedback();

    /// <summary>
    /// Once a command asks for this, the first Ctrl-C or SIGTERM only cancels it, so that the command can end in
    /// order. A second ends the process.
    /// </summary>
    public CancellationToken Cancel
    {
        get
        {
            _stop ??= ListenForSignals();
            return _stop.Token;
        }
    }

    public bool HasStored => _session is { HasStored: true };

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    /// <summary>Null when the option was not given. Its name is the place of any refusal.</summary>
    public T? Parse<T>(Option<string?> option, Func<string, T> parse)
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

    public Moment? GetMoment(Option<string?> option) => Parse(option, Moment.Parse);

    public TimePeriod? GetPeriod(Option<string?> option) => Parse(option, TimePeriod.Parse);

    public Frequency? GetFrequency(Option<string?> option) => Parse(option, text => Frequencies.Parse(text));

    /// <summary>Opens the archive, starting its embedded server if need be. Check what can be checked first.</summary>
    public Task<Session> OpenAsync() => OpenAsync(isBrief: true);

    /// <summary>Opens it for a command that runs until it is stopped, and so keeps whole datasets in memory.</summary>
    public Task<Session> OpenToStayAsync() => OpenAsync(isBrief: false);

    /// <summary>Opens it at a position, or at its head for null.</summary>
    public async Task<LedgerView> OpenAtAsync(long? at)
    {
        var session = await OpenAsync();
        return session.At(at);
    }

    /// <summary>As <see cref="OpenAtAsync"/>, for a command that does nothing but read series once.</summary>
    public Task<LedgerView> OpenForQueryAsync(long? at)
    {
        Session.UseBlockingReads();
        return OpenAtAsync(at);
    }

    public async Task<LocalExperiment> ReadExperimentAsync(string path, bool allowsPrograms = false)
    {
        var experiment = await ReadExperiment.FromFileAsync(path, OpenAsync);
        return allowsPrograms ? experiment.AllowPrograms(Cancel) : experiment;
    }

    /// <summary>Ends, without an error, at Ctrl-C or SIGTERM.</summary>
    public async Task WaitUntilStoppedAsync() =>
        await Task.Delay(Timeout.Infinite, Cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public async ValueTask DisposeAsync()
    {
        foreach (var signal in _signals)
            signal.Dispose();

        _stop?.Dispose();
        if (_session is not null)
            await _session.DisposeAsync();
    }

    private async Task<Session> OpenAsync(bool isBrief)
    {
        _session ??= await Session.OpenAsync(Settings, Feedback, isBrief);
        return _session;
    }

    private ArchiveSettings ReadSettings()
    {
        var settings = ArchiveSettings.FromEnvironment();
        var options = parsed.CommandResult.Command.Options;
        var option = options.FirstOrDefault(option => option.Name == ArchiveCommand.ThreadsOption) as Option<int?>;
        if (option is null || Get(option) is not { } threads)
            return settings;

        if (threads is < 1 or > ArchiveSettings.MaxThreads)
            throw new RefusalException(
                "usage.invalid",
                $"{threads} is not a number of threads.",
                $"Use 1 to {ArchiveSettings.MaxThreads}.",
                option.Name
            );

        return settings with
        {
            Threads = threads,
        };
    }

    private CancellationTokenSource ListenForSignals()
    {
        var stop = new CancellationTokenSource();
        _signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal));
        _signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal));
        return stop;

        void OnSignal(PosixSignalContext signal)
        {
            // Cancelling the signal keeps the process alive.
            signal.Cancel = !stop.IsCancellationRequested;
            _ = stop.CancelAsync();
        }
    }
}
