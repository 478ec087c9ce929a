using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Data;
using Archive.Web.Routing;
using static Archive.Web.Api.Common;

namespace Archive.Web.Api;

/// <summary>Questions about series and their vintages.</summary>
internal static class DataRoutes
{
    private static readonly Parameter Release = new(
        "release",
        "Each period's first, nth or latest release, or its value a time after its end, such as 90d."
    );
    private static readonly Parameter Wide = new("wide", "A column for each series.", Parameter.Flag);
    private static readonly Parameter PanelLayout = new("layout", $"One of: {string.Join(", ", GetRequest.Layouts)}.");
    private static readonly Parameter TriangleLayout = new(
        "layout",
        $"One of: {string.Join(", ", TriangleRequest.Layouts)}."
    );
    private static readonly Parameter Period = new Parameter("period", "Name a period, such as 2020-Q2.").Required;
    private static readonly Parameter Since = new("since", "Leave out the vintages published before then.");
    private static readonly Parameter Before = new Parameter("before", "Give the earlier moment.").Required;
    private static readonly Parameter After = new Parameter("after", "Give the later moment.").Required;
    private static readonly Parameter Final = new(
        "final",
        "The release that revisions are measured to. Default: latest."
    );
    private static readonly Parameter Within = new(
        "within",
        "A value has settled once it stays within this percentage of the final one. Default: 20.",
        Parameter.Whole
    );
    private static readonly Parameter Lags = new("lags", "Lags of the Newey-West errors.", Parameter.Whole);

    public static IReadOnlyList<Route> All { get; } =
    [
        TableRoute.Stable("datasets", "List the datasets.", [], (_, data) => BrowseArchive.Datasets(data)),
        TableRoute.Stable("series", "List or search the series.", [Text, Dataset, AsOf], (ask, data) => SeriesQuery.Run(
                data,
                new()
                {
                    Text = ask.Text(Text),
                    Dataset = ask.Text(Dataset),
                    AsOf = ask.Moment(AsOf),
                }
            )),
        TableRoute.Stable(
            "get",
            "Values as they were known at any moment.",
            [Series, Dataset, AsOf, Release, From, To, .. Shaping, Wide, PanelLayout],
            Get
        ),
        TableRoute.Stable(
            "vintages",
            "A series' vintages, with what each added, revised and withdrew.",
            [OneSeries, Dataset, AsOf],
            (ask, data) =>
                VintagesQuery.Run(
                    data,
                    new(ask.Text(OneSeries)!) { Dataset = ask.Text(Dataset), AsOf = ask.Moment(AsOf) }
                )
        ),
        TableRoute.Stable(
            "history",
            "One period's value each time that it changed.",
            [OneSeries, Period, Dataset, AsOf, .. Shaping],
            (ask, data) =>
                HistoryQuery.Run(
                    data,
                    new(ask.Text(OneSeries)!, ask.Period(Period)!.Value)
                    {
                        Dataset = ask.Text(Dataset),
                        AsOf = ask.Moment(AsOf),
                        Shape = ask.Shape(),
                    }
                )
        ),
        TableRoute.Stable(
            "triangle",
            "Every vintage of one series.",
            [OneSeries, Dataset, Since, AsOf, From, To, .. Shaping, TriangleLayout],
            Triangle
        ),
        TableRoute.Stable(
            "diff",
            "The values that differ between two moments.",
            [Before, After, Series, Dataset, From, To, .. Shaping],
            Diff
        ),
        TableRoute.Stable(
            "revisions",
            "The size, bias and nature of revisions.",
            [Series, Dataset, AsOf, Release, Final, From, To, .. Shaping, Within, Lags],
            RevisionsAsync
        ),
        TableRoute.Stable("releases", "The releases, newest first.", [Dataset], (ask, data) =>
            BrowseArchive.Releases(data, ask.Text(Dataset))
        ),
        TableRoute.Stable("release", "What one release changed.", [Position], ask =>
            BrowseArchive.ReleaseAsync(ask.Session, ask.Whole(Position)!.Value, ask.Position)
        ),
    ];

    private static Table Get(RequestContext ask, InformationSet data) =>
        GetQuery.Run(
            data,
            new()
            {
                Series = Bounded(ask, data),
                Dataset = ask.Text(Dataset),
                AsOf = ask.Moment(AsOf),
                Release = ask.Text(Release),
                From = ask.Period(From),
                To = ask.Period(To),
                Shape = ask.Shape(),
                Wide = ask.Flag(Wide),
                Layout = ask.Text(PanelLayout),
            }
        );

    private static Table Triangle(RequestContext ask, InformationSet data)
    {
        var request = new TriangleRequest(ask.Text(OneSeries)!)
        {
            Dataset = ask.Text(Dataset),
            Since = ask.Read(Since, TriangleRequest.ParseSince),
            AsOf = ask.Moment(AsOf),
            From = ask.Period(From),
            To = ask.Period(To),
            Shape = ask.Shape(),
            Layout = ask.Text(TriangleLayout),
        };
        var series = SeriesSelection.One(data, request.Series, request.Dataset);
        var vintages =
            data.Known(request.AsOf, series).Releases(series).Count()
            - (request.Since is null ? 0 : data.Known(request.Since, series).Releases(series).Count());
        ask.Limits.CheckCells(
            Math.Max(vintages, 1) * Span(ask, data, series),
            "Ask for fewer vintages with 'since' and 'as_of', or fewer periods with 'from' and 'to'."
        );
        return TriangleQuery.Run(data, request);
    }

    private static Table Diff(RequestContext ask, InformationSet data) =>
        DiffQuery.Run(
            data,
            new(ask.Moment(Before)!.Value, ask.Moment(After)!.Value)
            {
                Series = Bounded(ask, data),
                Dataset = ask.Text(Dataset),
                From = ask.Period(From),
                To = ask.Period(To),
                Shape = ask.Shape(),
            }
        );

    private static async Task<Report> RevisionsAsync(RequestContext ask)
    {
        var data = await ask.DataAsync();
        var request = new RevisionsRequest
        {
            Series = Bounded(ask, data),
            Dataset = ask.Text(Dataset),
            AsOf = ask.Moment(AsOf),
            Release = ask.Text(Release),
            Final = ask.Text(Final),
            From = ask.Period(From),
            To = ask.Period(To),
            Shape = ask.Shape(),
            WithinPercent = ask.Count(Within),
            Lags = ask.Count(Lags),
        };
        return await ask.RunLongAsync(_ => Task.FromResult(RevisionsQuery.Run(data, request)));
    }

    /// <summary>The names asked for, refused before any table is built if their values alone are too many.</summary>
    private static IReadOnlyList<string> Bounded(RequestContext ask, InformationSet data)
    {
        var names = ask.SeriesNames(data);
        if (SeriesSelection.Of(data, names, ask.Text(Dataset)) is { Count: > 1 } several)
            ask.Limits.CheckCells(
                several.Sum(series => Span(ask, data, series)),
                "Ask for fewer series, or fewer periods with 'from' and 'to'."
            );
        return names;
    }

    private static long Span(RequestContext ask, InformationSet data, SeriesId series)
    {
        // A series that has since been withdrawn is as long as its last vintage.
        var known = data.Known(ask.Moment(AsOf), series);
        var cells =
            known.Find(series) is { IsEmpty: true } && known.Releases(series).ToArray() is [.., var last]
                ? known.AsOf(last.Published).Find(series)
                : known.Find(series);
        return cells?.Between(ask.Period(From), ask.Period(To)) is { First: { } first, Last: { } end }
            ? end.Since(first) + 1
            : 0;
    }
}
