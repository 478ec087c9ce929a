using NodaTime;

namespace Archive.Core;

/// <summary>
/// Follows a ledger from its first entry, in a database or in a file: the hash chain, the sense of each event, and the
/// checkpoints that it must have passed through.
/// </summary>
/// <param name="held">
/// Checkpoints that someone kept. Their times count too: no later entry may claim to be older.
/// </param>
/// <param name="own">The checkpoint that this machine signed last.</param>
internal sealed class HistoryCheck(IReadOnlyList<Checkpoint> held, Checkpoint? own = null)
{
    /// <summary>An entry gets its time before it is committed, and clocks differ.</summary>
    private static readonly Duration Leeway = Duration.FromHours(1);

    private readonly ChainCheck _chain = new();
    private readonly EventCheck _events = new();
    private readonly CompactRange _range = new();
    private readonly Queue<Checkpoint> _ahead = new(
        held.Append(own).OfType<Checkpoint>().OrderBy(checkpoint => checkpoint.Entries)
    );
    private long _vouchedFor;
    private bool _passedOwn;
    private Checkpoint? _latestPassed;

    /// <summary>The last sound entry.</summary>
    public ChainHead Head { get; private set; } = ChainHead.Start;

    public Digest Root => _range.Root;

    /// <summary>The first entry that is not sound in itself. Nothing after it is looked at.</summary>
    public LedgerFault? Fault { get; private set; }

    /// <summary>
    /// The first entry that a checkpoint casts doubt on. A root cannot tell which of its entries changed, so this is a
    /// lower bound.
    /// </summary>
    public LedgerFault? Mismatch { get; private set; }

    /// <summary>True where the ledger does not pass through the checkpoint that this machine signed last.</summary>
    public bool BreaksOwn => own is not null && !_passedOwn;

    /// <summary>The entry that the bytes hold; null, with <see cref="Fault"/> set, when it is not sound.</summary>
    public SealedEntry? Next(long storedAt, byte[] bytes)
    {
        PassCheckpoints();
        if (Fault is not null)
            return null;

        var next = _chain.Next(storedAt, bytes);
        if (next is null)
        {
            Fault = _chain.Fault;
            return null;
        }

        if (_events.Problem(next) is { } problem)
        {
            Fault = new(next.Entry.Position, problem);
            return null;
        }

        CheckNotBackdated(next.Entry);
        _range.Add(new Subtree(Level: 0, next.Hash));
        Head = next.AsHead;
        return next;
    }

    /// <summary>Passes over entries of which only their subtree's hash is given.</summary>
    /// <exception cref="InvalidDataException">No subtree of that size starts here.</exception>
    public void Skip(Subtree gap)
    {
        PassCheckpoints();
        _range.Add(gap);
        _chain.Skip(gap.Size);
        Head = _chain.Head;
        _events.HasGaps = true;
    }

    /// <param name="claimed">A position that the ledger is known to have reached.</param>
    public void End(long claimed)
    {
        PassCheckpoints();
        if (claimed > Head.Position)
            Fault ??= new(Head.Position + 1, "It is gone: the ledger has been cut short.");
        if (Fault is null && _ahead.TryPeek(out var beyond))
            Mismatch ??= new(
                Head.Position + 1,
                $"It is gone: {beyond.Name} has {beyond.Entries} entries, and there are {Head.Position} here."
            );
    }

    private void PassCheckpoints()
    {
        while (_ahead.TryPeek(out var checkpoint) && checkpoint.Entries <= _range.End)
        {
            _ahead.Dequeue();
            var isOwn = ReferenceEquals(checkpoint, own);
            var mismatch = MismatchWith(checkpoint);
            Mismatch ??= mismatch;
            _passedOwn |= isOwn && mismatch is null;
            _vouchedFor = checkpoint.Entries;

            // An empty archive may be restored into, which rightly brings older entries.
            var isLatest = _latestPassed is null || checkpoint.Time >= _latestPassed.Time;
            if (!isOwn && checkpoint.Entries > 0 && isLatest)
                _latestPassed = checkpoint;
        }
    }

    private LedgerFault? MismatchWith(Checkpoint checkpoint)
    {
        if (checkpoint.Entries < _range.End)
        {
            return new(
                checkpoint.Entries,
                $"It is left out, and {checkpoint.Name} ends there, so the two cannot be compared. "
                    + "Ask for an export made with that --checkpoint."
            );
        }

        if (checkpoint.Root == Root)
            return null;

        return new(
            _vouchedFor + 1,
            $"It, or a later one up to {checkpoint.Entries}, is not what {checkpoint.Name} vouches for: "
                + "the ledger has been rewritten, or is another."
        );
    }

    private void CheckNotBackdated(Entry entry)
    {
        if (_latestPassed is null || _latestPassed.Time - entry.RecordedAt <= Leeway)
            return;

        var claimed = Moment.At(entry.RecordedAt);
        Mismatch ??= new(
            entry.Position,
            $"It is backdated: it claims {claimed}, and {_latestPassed.Name} does not have it."
        );
    }
}
