namespace Archive.Workers.Jobs;

/// <summary>How a process takes part in the work.</summary>
/// <param name="Broker">A RabbitMQ URL; null for the in-memory transport.</param>
/// <param name="Threads">How many fits run at once.</param>
/// <param name="SweepInterval">How long an idle process waits before it asks the ledger again what is
/// owed, in case a message was lost or a calendar origin has come.</param>
internal sealed record WorkerOptions(string? Broker, int Threads, TimeSpan SweepInterval)
{
    /// <summary>The waits before each further attempt at a job that has thrown. After the last it is parked.</summary>
    public IReadOnlyList<TimeSpan> RetryWaits { get; init; } =
    [TimeSpan.FromMilliseconds(200), TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(3)];

    /// <summary>
    /// Jobs taken from the queue at once: enough to keep every thread fitting while earlier results are
    /// committed together, and few where other workers could have them.
    /// </summary>
    public int MaxJobsAtOnce => (Broker is null ? 128 : 4) * Threads;
}
