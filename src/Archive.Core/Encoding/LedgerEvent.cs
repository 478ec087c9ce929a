namespace Archive.Core;

/// <summary>
/// Something that happened. Its kind's number and its bytes are stored, so a change of layout needs a new kind.
/// </summary>
internal abstract record LedgerEvent
{
    public abstract EventKind Kind { get; }

    /// <summary>The dataset or the experiment that it belongs to.</summary>
    public abstract string Subject { get; }

    /// <summary>The id of a forecast or an analysis; null for other events.</summary>
    public virtual string? RecordId => null;

    public abstract void Write(CanonicalWriter writer);
}

internal enum EventKind
{
    ReleaseRecorded = 1,
    ReleaseRetracted = 2,
    ExperimentRegistered = 3,
    WatchChanged = 4,
    ForecastRecorded = 5,
    AnalysisRecorded = 6,

    /// <summary>A registration that names its engine and revisions.</summary>
    ExperimentRegisteredV2 = 7,
}

internal static class EventKinds
{
    /// <summary>The name by which users see the kind, which does not tell one layout from another.</summary>
    public static string DisplayName(this EventKind kind) =>
        kind == EventKind.ExperimentRegisteredV2 ? EventKind.ExperimentRegistered.StoredName() : kind.StoredName();

    /// <summary>The name under which Marten stores the kind.</summary>
    public static string StoredName(this EventKind kind) =>
        kind switch
        {
            EventKind.ReleaseRecorded => "release_recorded",
            EventKind.ReleaseRetracted => "release_retracted",
            EventKind.ExperimentRegistered => "experiment_registered",
            EventKind.WatchChanged => "watch_changed",
            EventKind.ForecastRecorded => "forecast_recorded",
            EventKind.AnalysisRecorded => "analysis_recorded",
            EventKind.ExperimentRegisteredV2 => "experiment_registered_v2",
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "No name has been given to this kind."),
        };
}
