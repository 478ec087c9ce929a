using Archive.Core;

namespace Archive.Queries.Contracts;

/// <summary>One vintage of a series, with how many periods it added, revised and withdrew.</summary>
internal sealed record VintageSummary(
    Moment Published,
    Basis Basis,
    long Position,
    int New,
    int Revised,
    int Withdrawn
);

/// <summary>A series' vintages, in publication order.</summary>
internal sealed record VintageList(
    SeriesId Series,
    IReadOnlyList<VintageSummary> Vintages,
    IReadOnlyList<Sentence> Notes
)
{
    public Table ToTable() =>
        new("vintages", ["published", "basis", "position", "new", "revised", "withdrawn"], [.. Vintages.Select(ToRow)])
        {
            Title = $"Vintages of {Series}",
            Notes = Notes,
        };

    private static object?[] ToRow(VintageSummary vintage) =>
        [vintage.Published, vintage.Basis.Name(), vintage.Position, vintage.New, vintage.Revised, vintage.Withdrawn];
}
