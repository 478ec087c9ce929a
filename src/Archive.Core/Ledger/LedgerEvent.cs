namespace Archive.Core;

/// <summary>Something that happened. Its kind's number and its bytes are stored, so a change of layout needs a new kind.</summary>
internal abstract record LedgerEvent
{
    public abstract EventKind Kind { get; }

    public static LedgerEvent Read(EventKind kind, CanonicalReader reader) => kind switch
    {
        EventKind.ReleaseRecorded => ReleaseRecorded.Read(reader),
        EventKind.ReleaseRetracted => ReleaseRetracted.Read(reader),
        EventKind.ExperimentRegistered => ExperimentRegistered.Read(reader),
        EventKind.WatchChanged => WatchChanged.Read(reader),
        EventKind.ForecastRecorded => ForecastRecorded.Read(reader),
        EventKind.AnalysisRecorded => AnalysisRecorded.Read(reader),
        _ => throw new InvalidDataException($"Event kind {(int)kind} is unknown to this version of Archive."),
    };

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
}
