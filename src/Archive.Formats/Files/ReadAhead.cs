using System.Collections.Concurrent;

namespace Archive.Formats.Files;

/// <summary>Works on the next few items while the caller uses this one. Results and failures come in the items' order.</summary>
internal static class ReadAhead
{
    private const int Seats = 4;
    private const int BytesPerSeat = 8 << 20;

    /// <param name="bytes">An item's size. A large item takes several seats, and the largest are worked on alone.</param>
    public static IEnumerable<TResult> Map<TItem, TResult>(
        IEnumerable<TItem> items,
        Func<TItem, int> bytes,
        Func<TItem, TResult> work
    )
    {
        using var seats = new SemaphoreSlim(Seats);
        using var stop = new CancellationTokenSource();
        using var started = new BlockingCollection<(Task<TResult> Result, int Seats)>();
        var feeder = Task.Factory.StartNew(
            Feed,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            foreach (var (result, taken) in started.GetConsumingEnumerable())
            {
                yield return result.GetAwaiter().GetResult();
                seats.Release(taken);
            }

            feeder.GetAwaiter().GetResult();
        }
        finally
        {
            stop.Cancel();
            Task.WaitAny(feeder);
        }

        void Feed()
        {
            try
            {
                foreach (var item in items)
                {
                    var needed = Math.Min(Seats, 1 + bytes(item) / BytesPerSeat);
                    for (var i = 0; i < needed; i++)
                        seats.Wait(stop.Token);
                    started.Add((Task.Run(() => work(item)), needed));
                }
            }
            finally
            {
                started.CompleteAdding();
            }
        }
    }
}
