using System.Collections.Concurrent;

namespace Archive.Experiments.Inputs;

/// <summary>Results computed once for all who ask, on any thread. A result must depend only on its key and its owner, and nobody may change it.</summary>
internal sealed class SharedWork
{
    private readonly ConcurrentDictionary<(Type, object), object> _results = new();

    /// <param name="key">Compared by value: a string, a record or a tuple.</param>
    public T Once<T>(object key, Func<T> compute) =>
        (
            (Lazy<Traced<T>>)
                _results.GetOrAdd(
                    (typeof(T), key),
                    static (_, work) => new Lazy<Traced<T>>(() => ReadLog.Trace(work)),
                    compute
                )
        ).Value.Repeat();
}
