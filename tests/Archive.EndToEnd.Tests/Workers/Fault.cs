namespace Archive.EndToEnd.Tests.Workers;

/// <summary>What can go wrong in a <see cref="Storm"/>.</summary>
internal enum Fault
{
    KillImporter,
    KillRelay,
    KillWorker,
    TerminateWorker,
    StopDatabase,
    CrashBroker,
    PurgeQueues,
    RepeatMessages,
    FourImporters,
    FailWrite,
    RestoreDump,
    EmptyProjections,
}
