using Archive.UseCases.Sessions;
using Archive.Workers.Hosting;

namespace Archive.UseCases.Operations;

/// <summary>Keeps every watched experiment up to date from this process.</summary>
internal static class HostWorker
{
    /// <summary>The worker runs until the result is disposed, which finishes the fits under way.</summary>
    /// <param name="healthFile">A file to write every few seconds while the database and the bus are well.</param>
    public static async Task<IAsyncDisposable> StartAsync(
        Session session,
        string? healthFile,
        CancellationToken cancel
    ) => await WorkerHost.StartWatchingAsync(session.Ledger, session.Settings.Workers, healthFile, cancel);
}
