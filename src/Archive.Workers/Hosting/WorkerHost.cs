using Archive.Store;
using Archive.Workers.Jobs;
using Archive.Workers.Messaging;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Archive.Workers.Hosting;

/// <summary>
/// This process as a worker, from its start until it is disposed. Disposing finishes the fits under way and hands the
/// other jobs back.
/// </summary>
internal sealed class WorkerHost : IAsyncDisposable
{
    private readonly IHost _host;

    private WorkerHost(IHost host) => _host = host;

    public IServiceProvider Services => _host.Services;

    /// <summary>
    /// A worker for as long as one command needs it: it consumes jobs, and neither relays nor sweeps.
    /// </summary>
    public static Task<WorkerHost> StartBrieflyAsync(Ledger ledger, WorkerOptions options, CancellationToken cancel) =>
        StartAsync(ledger, options, builder => { }, cancel);

    /// <summary>A worker that keeps every watched experiment up to date.</summary>
    /// <param name="healthFile">
    /// A file to write again every few seconds while the database and the bus are well.
    /// </param>
    public static Task<WorkerHost> StartWatchingAsync(
        Ledger ledger,
        WorkerOptions options,
        string? healthFile,
        CancellationToken cancel
    )
    {
        return StartAsync(ledger, options, AddWatching, cancel);

        void AddWatching(HostApplicationBuilder builder)
        {
            builder.AddLogs(LogLevel.Information);
            builder.Services.AddWatching();
            if (healthFile is not null)
                builder.Services.AddHealthFile(healthFile);
        }
    }

    public Task ClearBacklogAsync(string experiment, Action<long, long> progress, CancellationToken cancel) =>
        Services.GetRequiredService<Backlog>().ClearAsync(experiment, progress, cancel);

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync();
        await ((IAsyncDisposable)_host).DisposeAsync();
    }

    private static async Task<WorkerHost> StartAsync(
        Ledger ledger,
        WorkerOptions options,
        Action<HostApplicationBuilder> extend,
        CancellationToken cancel
    )
    {
        if (options.Broker is not null)
            await Broker.Parse(options.Broker).CheckAsync(cancel);
        // Fits occupy pool threads, and the bus and the database need some that are free.
        ThreadPool.GetMinThreads(out var workers, out var ports);
        ThreadPool.SetMinThreads(Math.Max(workers, options.Threads + 4), ports);

        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        var queues = new Queues(await ledger.Jobs.IdentityAsync());
        builder.Services.AddConsumers(ledger, options, queues);
        builder.AddExport();
        extend(builder);
        var host = builder.Build();
        await host.StartAsync(cancel);
        return new(host);
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the caller.</summary>
    internal sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
