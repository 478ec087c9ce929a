using Archive.Core;

namespace Archive.Queries.Contracts;

internal enum ChangeKind
{
    New,
    Revised,
    Withdrawn,
}

/// <summary>One value at two moments; NaN where there was no number.</summary>
internal readonly record struct ValueChange(
    SeriesId Series,
    TimePeriod Period,
    double Before,
    double After,
    ChangeKind Kind
);

/// <summary>The values that differ between two moments, by series and period.</summary>
internal sealed record DiffResult(
    Moment Before,
    Moment After,
    IReadOnlyList<ValueChange> Changes,
    IReadOnlyList<Sentence> Notes
)
{
    public Table ToTable() =>
        new("diff", ["series", "period", "before", "after", "change", "kind"], [.. Changes.Select(ToRow)])
        {
            Title = $"From {Before} to {After}",
            Notes = Notes,
        };

    private static object?[] ToRow(ValueChange change) =>
        [change.Series, change.Period, change.Before, change.After, change.After - change.Before, NameOf(change.Kind)];

    private static string NameOf(ChangeKind kind) =>
        kind switch
        {
            ChangeKind.New => "new",
            ChangeKind.Withdrawn => "withdrawn",
            _ => "revised",
        };
}
