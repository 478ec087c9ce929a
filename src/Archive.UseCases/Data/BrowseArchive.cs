using Archive.Core;
using Archive.Queries;
using Archive.UseCases.Sessions;
using NodaTime;

namespace Archive.UseCases.Data;

/// <summary>Lists what the archive holds: its datasets, their releases and the ledger's entries.</summary>
internal static class BrowseArchive
{
    public const int EntriesListed = 50;

    public static Table Datasets(InformationSet data) =>
        new(
            "datasets",
            ["dataset", "series", "releases", "first_published", "last_published", "zone"],
            [
                .. from dataset in data.Datasets
                let releases = data.Releases(dataset).ToArray()
                let zone = data.ZoneOf(dataset)
                select new object?[]
                {
                    dataset,
                    data.Series(dataset).Count,
                    releases.Length,
                    Moment.Describing(releases[0].Published, zone),
                    Moment.Describing(releases[^1].Published, zone),
                    zone.Id,
                },
            ]
        );

    /// <summary>The releases of one dataset, or of all for null, newest first.</summary>
    public static Table Releases(InformationSet data, string? dataset)
    {
        SeriesSelection.CheckDataset(data, dataset);
        return new(
            "releases",
            ["published", "dataset", "basis", "position"],
            [
                .. from name in dataset is null ? data.Datasets : [dataset]
                from release in data.Releases(name)
                orderby release.Published descending, release.Position descending
                select new object?[]
                {
                    Moment.Describing(release.Published, data.ZoneOf(name)),
                    name,
                    release.Basis.Name(),
                    release.Position,
                },
            ]
        );
    }

    /// <summary>What was known just after a release against just before it: cell by cell, by series, and the release's own facts.</summary>
    public static async Task<Report> ReleaseAsync(Session session, long position, long at)
    {
        if (
            position > at
            || await session.Ledger.Catalogue.EntryAsync(position) is not { Event: ReleaseRecorded release } entry
        )
            throw new RefusalException(
                "release.absent",
                $"Entry {position} is not a release.",
                "'archive vintages SERIES' shows the position of each release."
            );
        var data = await session.DataAsync([], at: at);
        var isRetracted = !data.Releases(release.Dataset).Any(standing => standing.Position == position);
        data = isRetracted ? data.At(position) : data;

        var published = Moment.Describing(release.Published, data.ZoneOf(release.Dataset));
        HashSet<string> named = [.. release.Series.Select(series => series.Name)];
        var changes = DiffQuery.Run(
            data,
            new(Moment.At(release.Published - Duration.FromTicks(10)), published)
            {
                Dataset = release.Dataset,
                Series =
                    release.Coverage == Coverage.WholeDataset
                        ? []
                        : [.. data.Series(release.Dataset).Select(series => series.Name).Where(named.Contains)],
            }
        );
        var bySeries = changes.Rows.GroupBy(
            row => row[0],
            (series, rows) =>
                new[]
                {
                    series,
                    rows.Count(row => row[5] is "new"),
                    rows.Count(row => row[5] is "revised"),
                    rows.Count(row => row[5] is "withdrawn"),
                    rows.Last()[1],
                    rows.Last()[3],
                }
        );
        string[] notes =
        [
            .. isRetracted
                ? ["This release was later retracted. It is shown as it stood when recorded."]
                : Array.Empty<string>(),
            .. BasisNotes.For(data, data.Series(release.Dataset)),
        ];
        return new([
            changes with
            {
                Name = "changes",
                Title = null,
                Notes = notes,
            },
            new("by-series", ["series", "new", "revised", "withdrawn", "newest_period", "newest_value"], [.. bySeries]),
            new(
                "release",
                ["dataset", "published", "basis", "source", "sha256", "position", "recorded_at", "actor"],
                [
                    [
                        release.Dataset,
                        published,
                        release.Basis.Name(),
                        release.Source.Name,
                        release.Source.Sha256.ToString(),
                        position,
                        Moment.At(entry.RecordedAt),
                        entry.Actor,
                    ],
                ]
            ),
        ]);
    }

    /// <summary>The experiments that had begun by a position, with what each had recorded.</summary>
    public static async Task<Table> ExperimentsAsync(Session session, long at)
    {
        var rows = new List<object?[]>();
        foreach (var name in await session.Ledger.Catalogue.ExperimentsAsync())
        {
            var book = await session.Ledger.Cache.BookAsync(name);
            var forecasts = book.CurrentForecasts(at).Select(record => record.Event).ToArray();
            if (forecasts.Length + book.Registrations(at).Count > 0)
                rows.Add([
                    name,
                    string.Join(' ', forecasts.Select(forecast => forecast.Target).Distinct()),
                    forecasts.DistinctBy(forecast => forecast.Model).Count(),
                    forecasts.Length,
                    book.Analyses(at).Count,
                ]);
        }
        return new("experiments", ["experiment", "target", "models", "forecasts", "analyses"], rows)
        {
            Title = "Experiments",
        };
    }

    /// <summary>The last <see cref="EntriesListed"/> entries up to a position, newest first.</summary>
    public static async Task<Table> EntriesAsync(Session session, long upTo)
    {
        var rows = new List<object?[]>();
        await session.Ledger.Catalogue.ForEachEntryAsync(upTo - EntriesListed + 1, upTo, entry =>
            rows.Insert(
                0,
                [
                    entry.Position,
                    Moment.At(entry.RecordedAt),
                    entry.Event.Kind.DisplayName(),
                    entry.Event.Subject,
                    Detail(entry.Event),
                    entry.Event.RecordId,
                    entry.Actor,
                ]
            )
        );
        return new("entries", ["position", "recorded_at", "kind", "subject", "detail", "id", "actor"], rows);
    }

    private static string? Detail(LedgerEvent happened) =>
        happened switch
        {
            ReleaseRecorded release => release.Source.Name,
            ReleaseRetracted retraction => retraction.Reason,
            ForecastRecorded forecast => $"{forecast.Model}, {forecast.Period}",
            AnalysisRecorded analysis => analysis.Name,
            WatchChanged watch => watch.IsWatched ? "watch" : "unwatch",
            _ => null,
        };
}
