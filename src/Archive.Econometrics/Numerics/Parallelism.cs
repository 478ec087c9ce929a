using System.Runtime.ExceptionServices;

namespace Archive.Econometrics.Numerics;

/// <summary>
/// Independent tasks on several threads. Each task writes to its own slot, and the caller adds the slots up in order.
/// </summary>
internal static class Parallelism
{
    /// <summary>
    /// Runs tasks 0 to count - 1. If some fail, throws what the lowest of them threw, as one thread would.
    /// </summary>
    public static void For(int count, int threads, Action<int> body) =>
        For(count, threads, () => 0, (index, _) => body(index));

    /// <summary>
    /// The same, with scratch space for each thread. A task's result must not depend on what an earlier task left
    /// there.
    /// </summary>
    public static void For<TScratch>(int count, int threads, Func<TScratch> createScratch, Action<int, TScratch> body)
    {
        var next = -1;
        var failures = new Exception?[count];

        void Work()
        {
            var scratch = createScratch();
            while (true)
            {
                var index = Interlocked.Increment(ref next);
                if (index >= count)
                    return;

                try
                {
                    body(index, scratch);
                }
                catch (Exception failure)
                {
                    failures[index] = failure;
                    Interlocked.Exchange(ref next, count);
                }
            }
        }

        var workers = Math.Min(threads, count);
        if (workers <= 1)
            Work();
        else
            Parallel.For(0, workers, _ => Work());

        var firstFailure = Array.Find(failures, failure => failure is not null);
        if (firstFailure is not null)
            ExceptionDispatchInfo.Throw(firstFailure);
    }
}
