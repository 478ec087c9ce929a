using Archive.Core;
using Archive.Store;
using Archive.Store.Connections;
using Archive.Store.Reading;
using Archive.Workers.Jobs;
using NodaTime;

namespace Archive.UseCases.Sessions;

/// <summary>An open archive. A face opens one and passes it to use cases, which alone look inside.</summary>
internal sealed class Session : IAsyncDisposable
{
    private readonly bool _isBrief;

    private Session(ArchiveSettings settings, Ledger ledger, Feedback feedback, bool isBrief)
    {
        Settings = settings;
        Ledger = ledger;
        Feedback = feedback;
        _isBrief = isBrief;
    }

    public ArchiveSettings Settings { get; }

    public Feedback Feedback { get; }

    public Instant Now => Ledger.Now;

    /// <summary>True once this process has committed an entry.</summary>
    public bool HasStored => Ledger.HasAppended;

    /// <summary>For use cases only: the design test fails for a face that touches it.</summary>
    internal Ledger Ledger { get; }

    internal ExperimentLoader Experiments => field ??= new(Ledger);

    /// <param name="isBrief">
    /// True for a process that answers one question and ends, and so loads only the series asked for.
    /// </param>
    public static async Task<Session> OpenAsync(
        ArchiveSettings settings,
        Feedback feedback,
        bool isBrief = false,
        IClock? clock = null
    )
    {
        clock ??= SystemClock.Instance;
        var ledger = await Ledger.OpenAsync(settings.Database, settings.Home, clock, feedback.Inform);
        return new Session(settings, ledger, feedback, isBrief);
    }

    /// <summary>Makes every later read of this process block its thread, which starts sooner for one query.</summary>
    public static void UseBlockingReads() => Sql.ReadsBlock = true;

    /// <summary>The position asked for, which the ledger must have reached; else its head.</summary>
    public static long CheckPosition(long? at, long head)
    {
        if (at < 0 || at > head)
            throw new RefusalException("position.unknown", $"The ledger has no position {at}.", $"Use 0 to {head}.");

        return at ?? head;
    }

    /// <summary>The same archive, whose work reports elsewhere. Only the original is to be disposed.</summary>
    public Session With(Feedback feedback) => new(Settings, Ledger, feedback, _isBrief);

    /// <summary>The archive at a position, or at its head for null. The first read checks the position.</summary>
    public LedgerView At(long? position) => new(this, position, isReached: false);

    /// <summary>The archive at a mark from <see cref="PinAsync"/>. Reads do not ask for the head again.</summary>
    public LedgerView At(HistoryMark mark) => new(this, mark.Position, isReached: true);

    /// <summary>The position asked for, or the ledger's head at this moment.</summary>
    public async Task<long> PositionAsync(long? at = null) => CheckPosition(at, await Ledger.Cache.CatchUpAsync());

    /// <summary>As <see cref="PositionAsync"/>, with the hash of the entry there.</summary>
    public async Task<HistoryMark> PinAsync(long? at = null)
    {
        var head = await Ledger.Cache.HeadAsync();
        var position = CheckPosition(at, head.Position);
        var mark = position == head.Position ? head : await Ledger.Catalogue.MarkAsync(position);
        return new HistoryMark(mark.Position, mark.Hash);
    }

    public ValueTask DisposeAsync() => Ledger.DisposeAsync();

    /// <summary>Data that hold at least the series named, pinned to a position.</summary>
    /// <param name="series">Names or patterns; none for all.</param>
    /// <param name="asOf">
    /// A promise that nothing later will be asked of a whole dataset, which lets a brief session load less.
    /// </param>
    internal async Task<InformationSet> DataAsync(
        IReadOnlyList<string> series,
        string? dataset = null,
        long? at = null,
        Moment? asOf = null
    )
    {
        if (_isBrief)
        {
            var narrow = await NarrowDataAsync(series, dataset, at, series.Count == 0 ? asOf : null);
            if (narrow is not null)
                return narrow;
        }

        var position = await PositionAsync(at);
        return await Ledger.Cache.EverythingAsync(position);
    }

    /// <summary>Null when a name is not found that way: telling the user what was meant takes all the names.</summary>
    private async Task<InformationSet?> NarrowDataAsync(
        IReadOnlyList<string> series,
        string? dataset,
        long? at,
        Moment? asOf
    )
    {
        var needsAllSeries = series.Count == 0 || series.Any(SeriesNames.IsPattern);
        if (needsAllSeries && dataset is null)
            return null;

        // A slash may end a dataset's name or be part of a series' own, so both readings are loaded.
        var names = needsAllSeries ? null : series.Concat(series.Select(WithoutDataset)).Distinct();
        var datasets = dataset is null ? null : series.Select(name => name.Split('/')[0]).Append(dataset);
        var data = await NarrowReader.LoadAsync(
            Ledger.Database,
            head => CheckPosition(at, head),
            datasets,
            names,
            asOf
        );

        var hasDataset = dataset is null || data.Releases(dataset).Any();
        return hasDataset && series.All(name => data.Match(name, dataset).Count > 0) ? data : null;
    }

    private static string WithoutDataset(string name) => name[(name.IndexOf('/') + 1)..];
}
