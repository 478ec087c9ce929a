using System.Collections.Concurrent;

namespace Archive.Testing;

/// <summary>Stops the servers that the tests or benchmarks of one process share, once they have all run.</summary>
public sealed class SharedServers : IAsyncDisposable
{
    private static readonly ConcurrentStack<Func<Task>> Stops = new();

    // A benchmark has no fixtures, so there they stop when the process ends.
    static SharedServers() => AppDomain.CurrentDomain.ProcessExit += (_, _) => StopAsync().GetAwaiter().GetResult();

    public static void StopLater(Func<Task> stop) => Stops.Push(stop);

    public ValueTask DisposeAsync() => new(StopAsync());

    private static async Task StopAsync()
    {
        while (Stops.TryPop(out var stop))
            await stop();
    }
}
