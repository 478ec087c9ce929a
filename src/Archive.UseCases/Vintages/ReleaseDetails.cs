using Archive.Core;
using Archive.Queries.Contracts;

namespace Archive.UseCases.Vintages;

/// <summary>One release: its own facts, and what was known just after it against just before.</summary>
/// <param name="Actor">The name of the token that recorded it, if one did.</param>
internal sealed record ReleaseDetails(
    string Dataset,
    Moment Published,
    Basis Basis,
    SourceFile Source,
    long Position,
    Moment RecordedAt,
    string Actor,
    DiffResult Diff
)
{
    public Report ToReport() => new([ChangesTable(), BySeriesTable(), FactsTable()]);

    public Table ChangesTable() => Diff.ToTable() with { Name = "changes", Title = null };

    public Table BySeriesTable()
    {
        var rows = Diff.Changes.GroupBy(change => change.Series).Select(ToRow);
        return new Table(
            "by-series",
            ["series", "new", "revised", "withdrawn", "newest_period", "newest_value"],
            [.. rows]
        );
    }

    public Table FactsTable()
    {
        object?[] row =
        [
            Dataset,
            Published,
            Basis.Name(),
            Source.Name,
            Source.Sha256.ToString(),
            Position,
            RecordedAt,
            Actor,
        ];
        return new Table(
            "release",
            ["dataset", "published", "basis", "source", "sha256", "position", "recorded_at", "actor"],
            [row]
        );
    }

    private static object?[] ToRow(IGrouping<SeriesId, ValueChange> changes)
    {
        var newest = changes.Last();
        return
        [
            changes.Key,
            changes.Count(change => change.Kind == ChangeKind.New),
            changes.Count(change => change.Kind == ChangeKind.Revised),
            changes.Count(change => change.Kind == ChangeKind.Withdrawn),
            newest.Period,
            newest.After,
        ];
    }
}
