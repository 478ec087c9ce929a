using System.Collections.Concurrent;

namespace Archive.Experiments.Inputs;

/// <summary>
/// Results computed once for all who ask, on any thread. A result must depend only on its key and its owner, and nobody
/// may change it.
/// </summary>
internal sealed class SharedWork
{
    private readonly ConcurrentDictionary<(Type, object), object> _results = new();

    /// <param name="key">Compared by value: a string, a record or a tuple. It is never hashed or stored.</param>
    public T Once<T>(object key, Func<T> compute)
    {
        var result = (Lazy<Traced<T>>)_results.GetOrAdd((typeof(T), key), static (_, work) => Defer(work), compute);
        return result.Value.Repeat();
    }

    private static Lazy<Traced<T>> Defer<T>(Func<T> compute) => new(() => ReadLog.Trace(compute));
}
