using Archive.Core;
using JasperFx;
using JasperFx.Events;
using Marten;
using Npgsql;

namespace Archive.Store.Events;

/// <summary>
/// An entry as Marten carries it: its canonical bytes, under a type that lets a subscription choose by kind.
/// </summary>
internal abstract record StoredEntry(byte[] Bytes);

internal sealed record StoredRelease(byte[] Bytes) : StoredEntry(Bytes);

internal sealed record StoredRetraction(byte[] Bytes) : StoredEntry(Bytes);

internal sealed record StoredExperiment(byte[] Bytes) : StoredEntry(Bytes);

internal sealed record StoredExperimentV2(byte[] Bytes) : StoredEntry(Bytes);

internal sealed record StoredWatch(byte[] Bytes) : StoredEntry(Bytes);

internal sealed record StoredForecast(byte[] Bytes) : StoredEntry(Bytes);

internal sealed record StoredAnalysis(byte[] Bytes) : StoredEntry(Bytes);

/// <summary>How the ledger is set up in Marten.</summary>
internal sealed class MartenEvents : IEventBinarySerializer
{
    public const string Stream = "ledger";

    /// <summary>
    /// The condition for a row (as <c>m</c>) with which Marten fills a sequence number that a failed save had drawn. It
    /// is no part of the ledger.
    /// </summary>
    public const string IsTombstone = "m.stream_id = 'mt_tombstone' and m.type = 'tombstone' and m.bdata is null";

    public static void Configure(StoreOptions options, NpgsqlDataSource connections)
    {
        options.Connection(connections);
        options.DatabaseSchemaName = "archive";
        options.AutoCreateSchemaObjects = AutoCreate.None;
        options.Events.StreamIdentity = StreamIdentity.AsString;
        options.Events.AppendMode = EventAppendMode.Rich;
        options.Events.UseListenNotifyForEventAppends = true;
        options.Projections.Errors.SkipApplyErrors = false;
        options.Projections.Errors.SkipSerializationErrors = false;
        options.Projections.Errors.SkipUnknownEvents = false;
        Map<StoredRelease>(options, EventKind.ReleaseRecorded);
        Map<StoredRetraction>(options, EventKind.ReleaseRetracted);
        Map<StoredExperiment>(options, EventKind.ExperimentRegistered);
        Map<StoredExperimentV2>(options, EventKind.ExperimentRegisteredV2);
        Map<StoredWatch>(options, EventKind.WatchChanged);
        Map<StoredForecast>(options, EventKind.ForecastRecorded);
        Map<StoredAnalysis>(options, EventKind.AnalysisRecorded);
    }

    public static StoredEntry Wrap(EventKind kind, byte[] bytes) =>
        kind switch
        {
            EventKind.ReleaseRecorded => new StoredRelease(bytes),
            EventKind.ReleaseRetracted => new StoredRetraction(bytes),
            EventKind.ExperimentRegistered => new StoredExperiment(bytes),
            EventKind.ExperimentRegisteredV2 => new StoredExperimentV2(bytes),
            EventKind.WatchChanged => new StoredWatch(bytes),
            EventKind.ForecastRecorded => new StoredForecast(bytes),
            EventKind.AnalysisRecorded => new StoredAnalysis(bytes),
            _ => throw new ArgumentOutOfRangeException(
                nameof(kind),
                kind,
                "No stored type has been given to this kind."
            ),
        };

    public byte[] Serialize(Type type, object data) => ((StoredEntry)data).Bytes;

    public object Deserialize(Type type, byte[] data) => Activator.CreateInstance(type, data)!;

    private static void Map<T>(StoreOptions options, EventKind kind)
        where T : StoredEntry
    {
        options.Events.MapEventType<T>(kind.StoredName());
        options.Events.UseBinarySerializer<T>(new MartenEvents());
    }
}
