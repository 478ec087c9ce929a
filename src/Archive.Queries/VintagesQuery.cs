using Archive.Core;

namespace Archive.Queries;

internal sealed record VintagesRequest(string Series)
{
    public string? Dataset { get; init; }

    public Moment? AsOf { get; init; }
}

/// <summary>Lists a series' vintages in publication order, with how many periods each one added, revised and withdrew.</summary>
internal static class VintagesQuery
{
    public static Table Run(InformationSet everything, VintagesRequest request)
    {
        var series = SeriesSelection.One(everything, request.Series, request.Dataset);
        var known = everything.KnownOrRefuse(request.AsOf, series);
        var rows = known
            .Vintages(series)
            .Select(vintage =>
                new object?[]
                {
                    known.Describe(vintage.Published, series),
                    vintage.Basis.Name(),
                    vintage.Position,
                    vintage.Changes.Count(change => change.IsNew),
                    vintage.Changes.Count(change => change.IsRevision),
                    vintage.Changes.Count(change => change.IsWithdrawal),
                }
            );
        return new("vintages", ["published", "basis", "position", "new", "revised", "withdrawn"], [.. rows])
        {
            Title = $"Vintages of {series}",
            Notes = [.. BasisNotes.For(known, series)],
        };
    }
}
