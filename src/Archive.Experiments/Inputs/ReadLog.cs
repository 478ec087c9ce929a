using System.Runtime.ExceptionServices;
using Archive.Core;

namespace Archive.Experiments.Inputs;

/// <summary>One thing that was read, by the hash of its content.</summary>
/// <param name="Series">The series that it came from, if any.</param>
internal sealed record InputRead(Digest Digest, Basis Basis, SeriesId? Series = null)
{
    public string Key { get; } = Digest.ToString();
}

/// <summary>
/// All that one computation read. The log in force follows the flow of control, into parallel loops too, so that a
/// model cannot read without leaving a trace, and work that it shares with others counts for it as if it had done that
/// work itself.
/// </summary>
internal sealed class ReadLog
{
    private static readonly AsyncLocal<ReadLog?> InForce = new();

    private readonly Lock _lock = new();
    private readonly HashSet<InputRead> _reads = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<ReadLog> _included = [];

    /// <summary>In an order that does not depend on the order of reading.</summary>
    public IReadOnlyList<InputRead> Reads =>
        [.. _reads.OrderBy(read => read.Key, StringComparer.Ordinal).DistinctBy(read => read.Key)];

    /// <summary>The weakest basis of any read.</summary>
    public Basis Basis => _reads.Select(read => read.Basis).DefaultIfEmpty().Max();

    public static void Note(InputRead read)
    {
        if (InForce.Value is not { } log)
            return;

        lock (log._lock)
            log._reads.Add(read);
    }

    /// <summary>Runs a computation under a log of its own, keeping its value or its exception.</summary>
    public static Traced<T> Trace<T>(Func<T> compute)
    {
        var outer = InForce.Value;
        var log = new ReadLog();
        InForce.Value = log;
        try
        {
            return new(compute(), null, log);
        }
        catch (Exception error) when (error is not (OutOfMemoryException or OperationCanceledException))
        {
            return new(default, error, log);
        }
        finally
        {
            InForce.Value = outer;
        }
    }

    /// <summary>Counts this finished log's reads for the computation in force.</summary>
    public void Repeat()
    {
        if (InForce.Value is not { } log)
            return;

        lock (log._lock)
        {
            if (log._included.Add(this))
                log._reads.UnionWith(_reads);
        }
    }

    public Digest ToDigest()
    {
        var writer = new CanonicalWriter();
        return writer.List(Reads, read => writer.Hash(read.Digest)).ToDigest();
    }
}

/// <summary>How a computation ended, and what it read on the way.</summary>
internal sealed record Traced<T>(T? Value, Exception? Error, ReadLog Reads)
{
    /// <summary>Ends the same way again, for the computation in force.</summary>
    public T Repeat()
    {
        Reads.Repeat();
        if (Error is not null)
            ExceptionDispatchInfo.Throw(Error);

        return Value!;
    }
}
