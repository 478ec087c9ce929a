using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Vintages;

/// <summary>Says about how many values an answer would hold, so that a server can refuse it unbuilt.</summary>
internal static class EstimateCells
{
    /// <summary>For one vintage of each series.</summary>
    public static async Task<long> OfSeriesAsync(
        LedgerView ledger,
        IReadOnlyList<SeriesId> series,
        Moment? asOf,
        TimePeriod? from,
        TimePeriod? to
    )
    {
        var data = await ledger.DataAsync([]);
        return series.Sum(one => CountPeriods(data.Known(asOf, one), one, from, to));
    }

    /// <exception cref="RefusalException">The series or the dataset is unknown.</exception>
    public static async Task<long> OfTriangleAsync(LedgerView ledger, TriangleRequest request)
    {
        var data = await ledger.DataAsync([request.Series], request.Dataset);
        var series = SeriesSelection.One(data, request.Series, request.Dataset);
        var known = data.Known(request.AsOf, series);

        var vintages = known.Releases(series).Count();
        if (request.Since is not null)
            vintages -= data.Known(request.Since, series).Releases(series).Count();

        return Math.Max(vintages, 1) * CountPeriods(known, series, request.From, request.To);
    }

    private static long CountPeriods(InformationSet known, SeriesId series, TimePeriod? from, TimePeriod? to)
    {
        var cells = known.Find(series);

        // A series that has since been withdrawn is as long as its last vintage.
        if (cells is { IsEmpty: true } && known.Releases(series).Any())
            cells = known.AsOf(known.Releases(series).Last().Published).Find(series);

        return cells?.Between(from, to) is { First: { } first, Last: { } last } ? last.Since(first) + 1 : 0;
    }
}
