using NodaTime;

namespace Archive.Core;

/// <summary>
/// What changed in a series at one publication time. A vintage that only repeats the one before has no changes.
/// </summary>
/// <param name="Position">The ledger position of its release; of the last one, where several share the instant.</param>
internal sealed record Vintage(Instant Published, Basis Basis, long Position, IReadOnlyList<Change> Changes);

/// <summary>
/// One cell that changed. <paramref name="Before"/> and <paramref name="After"/> are <see cref="Cell"/>s: NaN where
/// there is no number.
/// </summary>
internal readonly record struct Change(TimePeriod Period, double Before, double After)
{
    /// <summary>The period appeared, for the first time or after a withdrawal.</summary>
    public bool IsNew => Cell.IsAbsent(Before);

    public bool IsWithdrawal => Cell.IsAbsent(After);

    public bool IsRevision => !IsNew && !IsWithdrawal;

    /// <summary>Missing, withdrawn or a value.</summary>
    public CellState State => IsWithdrawal ? CellState.Withdrawn : Cell.StateOf(After);
}
