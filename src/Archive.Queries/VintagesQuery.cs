using Archive.Core;
using Archive.Queries.Contracts;

namespace Archive.Queries;

/// <summary>Lists a series' vintages, with how many periods each one added, revised and withdrew.</summary>
internal static class VintagesQuery
{
    public static VintageList List(InformationSet everything, VintagesRequest request)
    {
        var series = SeriesSelection.One(everything, request.Series, request.Dataset);
        var known = everything.KnownOrRefuse(request.AsOf, series);
        var vintages = known.Vintages(series).Select(vintage => Summarise(known, series, vintage));
        return new VintageList(series, [.. vintages], [.. BasisNotes.For(known, series)]);
    }

    private static VintageSummary Summarise(InformationSet known, SeriesId series, Vintage vintage) =>
        new(
            known.Describe(vintage.Published, series),
            vintage.Basis,
            vintage.Position,
            New: vintage.Changes.Count(change => change.IsNew),
            Revised: vintage.Changes.Count(change => change.IsRevision),
            Withdrawn: vintage.Changes.Count(change => change.IsWithdrawal)
        );
}
