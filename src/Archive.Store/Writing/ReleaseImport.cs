using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Projections;
using Archive.Store.Reading;
using NodaTime;
using Npgsql;

namespace Archive.Store.Writing;

/// <summary>
/// One import: releases are decided and packed one by one, so memory follows what changed rather than what was read,
/// and are then committed all together. Disposing it without a commit stores nothing.
/// </summary>
internal sealed class ReleaseImport : IAsyncDisposable
{
    private readonly NpgsqlConnection _connection;
    private readonly NpgsqlTransaction _transaction;
    private readonly LedgerState _start;
    private readonly string? _zone;
    private readonly Dictionary<string, DatasetLog> _datasets = new(StringComparer.Ordinal);
    private readonly HashSet<Digest> _keptSources = [];
    private readonly List<LedgerEvent> _events = [];

    private ReleaseImport(NpgsqlConnection connection, NpgsqlTransaction transaction, LedgerState start, string? zone)
    {
        _connection = connection;
        _transaction = transaction;
        _start = start;
        _zone = zone;
    }

    /// <summary>Waits for any other import to end.</summary>
    /// <param name="zone">The time zone of datasets that are new. One that exists must have it already.</param>
    public static async Task<ReleaseImport> BeginAsync(Database database, string? zone)
    {
        var connection = await database.Full.OpenConnectionAsync();
        try
        {
            await ProjectionGuard.SoundStateAsync(connection);
            var transaction = await connection.BeginTransactionAsync();
            await connection.LockAsync(AdvisoryLock.Releases);
            var start = await ProjectionGuard.RequireSoundAsync(connection);
            return new(connection, transaction, start, zone);
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>The event that the release will add; null when the archive already has it.</summary>
    /// <exception cref="RefusalException">The release cannot join its dataset.</exception>
    public async Task<ReleaseRecorded?> AddAsync(Release release, Instant now)
    {
        var dataset = await DatasetAsync(release.Dataset);
        var (recorded, refusal) = ReleaseDecider.Decide(dataset, release, now);
        if (refusal is not null)
            throw new RefusalException(refusal);

        if (recorded is null)
            return null;

        // A file that holds several releases is kept once.
        if (recorded.Source.Bytes is not null && !_keptSources.Add(recorded.Source.Sha256))
            recorded = recorded with { Source = recorded.Source with { Bytes = null } };
        ReleaseDecider.Stage(dataset, recorded);
        _events.Add(recorded);
        return recorded;
    }

    /// <summary>Retracts the release at a position. False when it is retracted already.</summary>
    public async Task<bool> RetractAsync(ReleaseRecorded release, string reason)
    {
        var dataset = await DatasetAsync(release.Dataset);
        if (dataset.Header(release.Number).RetractedAt is not null)
            return false;

        _events.Add(new ReleaseRetracted(release.Dataset, release.Number, reason));
        return true;
    }

    public async Task<DatasetLog> DatasetAsync(string name)
    {
        if (_datasets.TryGetValue(name, out var dataset))
            return dataset;

        if (Names.CheckLabel(name, "a dataset") is { } refusal)
            throw new RefusalException(refusal);

        var stored = await DatasetReader.LoadAsync(_connection, _start.Head.Position, [name]);
        dataset = stored.SingleOrDefault() ?? new DatasetLog(name, Instants.Zone(_zone ?? "UTC"));
        if (_zone is not null && dataset.Zone.Id != Instants.Zone(_zone).Id)
            throw new RefusalException(
                "dataset.zone",
                $"Dataset '{name}' keeps its dates in {dataset.Zone.Id}, not {_zone}.",
                "Leave --zone out, or import into a new dataset with --dataset."
            );

        _datasets[name] = dataset;
        return dataset;
    }

    public async Task<IReadOnlyList<SealedEntry>> CommitAsync(LedgerWriter writer, string actor) =>
        _events.Count == 0 ? [] : await writer.CommitAsync(_transaction, EventsAfterAsync, actor);

    public async ValueTask DisposeAsync()
    {
        await _transaction.DisposeAsync();
        await _connection.DisposeAsync();
    }

    /// <summary>
    /// The releases were decided on the ledger as it was at the start, which must still be its beginning.
    /// </summary>
    private async Task<IEnumerable<LedgerEvent>> EventsAfterAsync(LedgerState state)
    {
        var start = await LedgerMark.ReadAsync(_connection, _start.Head.Position);
        if (state.Seal != _start.Seal || start != _start.Head)
            throw Outages.LedgerReplaced();

        return _events;
    }
}
