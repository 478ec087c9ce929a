using Archive.Core;
using Archive.Queries.Contracts;
using NodaTime;

namespace Archive.Queries;

/// <summary>
/// How far, which way and for how long a series is revised, and whether its revisions look like news or like noise.
/// </summary>
internal static class RevisionsQuery
{
    private const int DefaultWithinPercent = 20;

    private const string InLevels =
        "In levels, a change of base year counts as a revision; a growth rate, such as --transform pch, leaves it out.";

    private static readonly string[] PeriodColumns =
    [
        "series",
        "period",
        "published",
        "initial",
        "final",
        "revision",
        "days_to_settle",
    ];

    public static Report Run(InformationSet everything, RevisionsRequest request)
    {
        Check(request);
        var initial = ReleaseChoice.Parse(request.Release ?? "first");
        var final = ReleaseChoice.Parse(request.Final ?? "latest");
        var begun = SeriesBegun(everything, request);

        var summaryRows = new List<object?[]>();
        var periodRows = new List<object?[]>();
        foreach (var series in begun)
        {
            var known = everything.Known(request.AsOf, series);
            var revisions = Measure(known, series, request, initial, final);
            summaryRows.Add([series, revisions.Length, .. RevisionsSummary.Cells(revisions, request.Lags)]);
            periodRows.AddRange(revisions.Select(revision => PeriodRow(known, series, revision)));
        }

        List<Sentence> notes =
        [
            $"A revision is {final.Description} less {initial.Description}. "
                + $"Periods that entered the archive as history, and those with no later vintage yet, are left out.",
        ];
        if (request.Shape.Transform is null)
            notes.Add(InLevels);

        notes.AddRange(BasisNotes.For(everything, begun));

        var summary = new Table("revisions", ["series", "n", .. RevisionsSummary.Columns], summaryRows)
        {
            Title = "Revisions",
            Notes = notes,
        };
        var periods = new Table("periods", PeriodColumns, periodRows) { Title = "Revisions by period" };
        return new Report([summary, periods]);
    }

    private static void Check(RevisionsRequest request)
    {
        OptionChecks.CheckRange(request.From, request.To);
        if (request.WithinPercent < 0 || request.Lags < 0)
            throw new RefusalException(
                "revisions.setting",
                "--within and --lags cannot be negative.",
                "Give 0 or more."
            );
    }

    /// <summary>Those of the series asked for that had a vintage by then; at least one.</summary>
    private static SeriesId[] SeriesBegun(InformationSet everything, RevisionsRequest request)
    {
        var asked = SeriesSelection.Of(everything, request.Series, request.Dataset);
        var begun = asked
            .Where(series => everything.Known(request.AsOf, series).FrequencyOf(series) is not null)
            .ToArray();
        if (begun.Length == 0)
            throw SeriesSelection.TooEarly(everything, asked, request.AsOf);

        return begun;
    }

    private static Revision[] Measure(
        InformationSet known,
        SeriesId series,
        RevisionsRequest request,
        ReleaseChoice initial,
        ReleaseChoice final
    )
    {
        var initialValues = initial
            .Pick(known, series, request.Shape)
            .Where(value => !value.IsBackHistory && OptionChecks.InRange(value.Period, request.From, request.To));
        var finalValues = final.Pick(known, series, request.Shape);
        var revisions = initialValues
            .Join(finalValues, first => first.Period, last => last.Period, (first, last) => new Revision(first, last))
            .ToArray();

        var tolerance = (request.WithinPercent ?? DefaultWithinPercent) / 100.0;
        var newest = Instant.MinValue;
        foreach (var snapshot in Snapshot.OfChanges(known, series, request.Shape))
        {
            newest = snapshot.Published;
            foreach (var revision in revisions)
                revision.Observe(newest, snapshot.Cells.CellAt(revision.Initial.Period.Index), tolerance);
        }

        return Array.FindAll(revisions, revision => revision.Initial.Published < newest);
    }

    private static object?[] PeriodRow(InformationSet known, SeriesId series, Revision revision) =>
        [
            series,
            revision.Initial.Period,
            known.Describe(revision.Initial.Published, series),
            revision.Initial.Value,
            revision.Final.Value,
            revision.Size,
            revision.DaysToSettle,
        ];
}
