using Archive.Core;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Operations;
using Archive.UseCases.Pages;
using Archive.Web.Api;
using Archive.Web.Components;

namespace Archive.Web.Pages;

// What the pages are given where one use case's result is not enough.

/// <param name="Explanation">Null for a submitted forecast.</param>
/// <param name="Replay">Null unless it was asked for.</param>
internal sealed record RecordPageModel(
    RecordOverview Record,
    PagePart<Report>? Explanation,
    PagePart<ReplayedRecord>? Replay
);

/// <param name="Result">Null until some series are named.</param>
internal sealed record AnalysisPageModel(
    AnalysisQuery Query,
    bool IsRealTime,
    IReadOnlyList<string> SeriesNames,
    PagePart<Report>? Result
);

/// <param name="Audit">Null unless it was asked for.</param>
internal sealed record LedgerPageModel(Report Status, EntryList Entries, long? UpTo, PagePart<CheckResult>? Audit);

/// <param name="Root">The server's address as the reader knows it.</param>
internal sealed record ApiPageModel(string Root, IReadOnlyList<RouteEndpoint> Routes);
