using Archive.Core;
using Archive.Store;
using Archive.Store.Projections;
using Archive.Store.Reading;
using Archive.Workers.Jobs;
using NodaTime;

namespace Archive.UseCases.Sessions;

/// <summary>An open archive: what every use case is given.</summary>
internal sealed class Session(ArchiveSettings settings, Ledger ledger, Feedback feedback) : IAsyncDisposable
{
    public ArchiveSettings Settings => settings;

    public Ledger Ledger => ledger;

    public Feedback Feedback => feedback;

    public ExperimentLoader Experiments => field ??= new(ledger);

    /// <summary>True for a process that answers one question and ends, and so loads only the series asked for rather than keep whole datasets.</summary>
    public bool IsBrief { get; init; }

    public static async Task<Session> OpenAsync(
        ArchiveSettings settings,
        Feedback feedback,
        bool isBrief = false,
        IClock? clock = null
    ) =>
        new(
            settings,
            await Ledger.OpenAsync(settings.Database, settings.Home, clock ?? SystemClock.Instance, feedback.Inform),
            feedback
        )
        {
            IsBrief = isBrief,
        };

    /// <summary>Data that hold at least the series named, pinned to a position: <paramref name="at"/>, or the ledger's head.</summary>
    /// <param name="series">Names or patterns; none for all.</param>
    /// <param name="asOf">A promise that nothing later will be asked of a whole dataset, which lets a brief session load less.</param>
    public async Task<InformationSet> DataAsync(
        IReadOnlyList<string> series,
        string? dataset = null,
        long? at = null,
        Moment? asOf = null
    )
    {
        if (IsBrief && await NarrowDataAsync(series, dataset, at, series.Count == 0 ? asOf : null) is { } narrow)
            return narrow;
        return await ledger.Cache.EverythingAsync(await PositionAsync(at));
    }

    /// <summary>The position asked for, or the ledger's head at this moment.</summary>
    public async Task<long> PositionAsync(long? at = null) => Pin(at, await ledger.Cache.CatchUpAsync());

    /// <summary>As <see cref="PositionAsync"/>, with the hash that tells this history from any other of that length.</summary>
    public async Task<LedgerMark> MarkAsync(long? at = null)
    {
        var head = await ledger.Cache.HeadAsync();
        var position = Pin(at, head.Position);
        return position == head.Position ? head : await ledger.Catalogue.MarkAsync(position);
    }

    public ValueTask DisposeAsync() => ledger.DisposeAsync();

    /// <summary>The position asked for, which the ledger must have reached; else its head.</summary>
    public static long Pin(long? at, long head) =>
        at is null ? head
        : at >= 0 && at <= head ? at.Value
        : throw new RefusalException("position.unknown", $"The ledger has no position {at}.", $"Use 0 to {head}.");

    /// <summary>Null when a name is not found that way, since telling the user what was meant takes all the names.</summary>
    private async Task<InformationSet?> NarrowDataAsync(
        IReadOnlyList<string> series,
        string? dataset,
        long? at,
        Moment? asOf
    )
    {
        var names =
            series.Count == 0 || series.Any(SeriesNames.IsPattern)
                ? null
                : series.Concat(series.Select(name => name[(name.IndexOf('/') + 1)..])).Distinct();
        if (names is null && dataset is null)
            return null;
        await using var connection = await ledger.Database.ConnectAsync();
        var position = Pin(at, (await ProjectionGuard.SoundStateAsync(connection)).Head.Position);
        var datasets = dataset is null ? null : series.Select(name => name.Split('/')[0]).Append(dataset);
        var data = new InformationSet(
            await DatasetReader.LoadAsync(connection, position, datasets, names, asOf),
            position
        );
        return
            (dataset is null || data.Releases(dataset).Any()) && series.All(name => data.Match(name, dataset).Count > 0)
            ? data
            : null;
    }
}
