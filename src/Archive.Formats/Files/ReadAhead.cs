using System.Collections.Concurrent;

namespace Archive.Formats.Files;

/// <summary>
/// Works on the next few items while the caller uses this one. Results and failures come in the items' order.
/// </summary>
internal static class ReadAhead
{
    private const int MaxSlots = 4;
    private const int BytesPerSlot = 8 << 20;

    /// <param name="sizeInBytes">
    /// An item's size. A large item takes several slots, and the largest are worked on alone.
    /// </param>
    public static IEnumerable<TResult> Map<TItem, TResult>(
        IEnumerable<TItem> items,
        Func<TItem, int> sizeInBytes,
        Func<TItem, TResult> work
    )
    {
        using var slots = new SemaphoreSlim(MaxSlots);
        using var stop = new CancellationTokenSource();
        using var started = new BlockingCollection<(Task<TResult> Result, int Slots)>();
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
                slots.Release(taken);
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
                    var needed = Math.Min(MaxSlots, 1 + sizeInBytes(item) / BytesPerSlot);
                    for (var i = 0; i < needed; i++)
                        slots.Wait(stop.Token);

                    var result = Task.Run(() => work(item));
                    started.Add((result, needed));
                }
            }
            finally
            {
                started.CompleteAdding();
            }
        }
    }
}
