using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Pages;

/// <summary>One series through its vintages.</summary>
/// <param name="ChosenIndex">Of the vintages, the one in force at the moment asked about.</param>
/// <param name="ChosenValues">The values in that vintage.</param>
internal sealed record SeriesOverview(
    SeriesId Series,
    Frequency Frequency,
    Metadata Metadata,
    string Transform,
    VintageList History,
    int ChosenIndex,
    Observations? ChosenValues,
    Observations? LatestValues,
    FirstReleases? FirstReleases,
    RevisionTriangle? Triangle
)
{
    public Moment Chosen => History.Vintages[ChosenIndex].Published;
}

internal readonly record struct FirstRelease(TimePeriod Period, double Value, Moment Published);

/// <summary>The periods whose first release the archive saw.</summary>
internal sealed record FirstReleases(IReadOnlyList<FirstRelease> Values, IReadOnlyList<Sentence> Notes)
{
    public TimePeriod From => Values[0].Period;

    public TimePeriod To => Values[^1].Period;
}

/// <summary>Gathers what the page of a series shows.</summary>
internal static class ShowSeries
{
    public static async Task<SeriesOverview> RunAsync(LedgerView ledger, string name, Moment? asOf, string transform)
    {
        var data = await ledger.DataAsync([]);
        var series = SeriesSelection.One(data, name, null);
        var history = VintagesQuery.List(data, new(series.ToString()));
        var chosenIndex = data.KnownOrRefuse(asOf, series).Vintages(series).Count - 1;
        var knownThen = data.Known(history.Vintages[chosenIndex].Published, series);

        var shape = Shape.Of(transform);
        var firstReleases = FirstReleasesOf(data, series, shape, history.Notes);
        var triangle = RevisionTriangle.Of(knownThen, series, shape);
        return new(
            series,
            data.FrequencyOf(series)!.Value,
            data.MetadataOf(series),
            transform,
            history,
            chosenIndex,
            ChosenValues: shape.Read(knownThen, series),
            LatestValues: shape.Read(data, series),
            firstReleases,
            triangle
        );
    }

    /// <summary>Null unless there are two.</summary>
    private static FirstReleases? FirstReleasesOf(
        InformationSet data,
        SeriesId series,
        Shape shape,
        IReadOnlyList<Sentence> seriesNotes
    )
    {
        var all = ReleaseChoice.First.Pick(data, series, shape);

        // Of the periods in the first vintage, only the newest can have been new in it.
        var inFirstVintage = all.TakeWhile(one => one.Published == all[0].Published).Count(one => !one.IsBackHistory);
        var values = all.Where(one => !one.IsBackHistory)
            .Skip(inFirstVintage - 1)
            .Select(one => new FirstRelease(one.Period, one.Value, data.Describe(one.Published, series)))
            .ToList();
        if (values.Count < 2)
            return null;

        var request = new GetRequest
        {
            Series = [series.ToString()],
            Release = "first",
            From = values[0].Period,
        };
        return new(values, [.. GetQuery.Run(data, request).Notes.Except(seriesNotes)]);
    }
}
