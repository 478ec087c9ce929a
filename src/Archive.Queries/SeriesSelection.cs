using Archive.Core;
using NodaTime;

namespace Archive.Queries;

/// <summary>Which series a question is about, and what to say when it asks before their first vintage.</summary>
internal static class SeriesSelection
{
    public const string EmptyArchive = "The archive holds no series.";
    public const string ImportFirst = "Load some with 'archive import FILE', or try 'archive demo'.";

    /// <summary>The series that the names and patterns stand for, in the order named. With no name, the whole dataset, or the whole archive.</summary>
    public static IReadOnlyList<SeriesId> Of(InformationSet everything, IReadOnlyList<string> names, string? dataset)
    {
        CheckDataset(everything, dataset);
        if (names.Count == 0)
            return everything.Series(dataset) is { Count: > 0 } all
                ? all
                : throw new RefusalException("archive.empty", EmptyArchive, ImportFirst);
        var chosen = new List<SeriesId>();
        var seen = new HashSet<SeriesId>();
        foreach (var name in names)
        {
            var matches =
                SeriesNames.IsPattern(name) && everything.Match(name, dataset) is { Count: > 0 } several
                    ? several
                    : [everything.Resolve(name, dataset)];
            chosen.AddRange(matches.Where(seen.Add));
        }
        return chosen;
    }

    public static SeriesId One(InformationSet everything, string name, string? dataset)
    {
        CheckDataset(everything, dataset);
        return everything.Resolve(name, dataset);
    }

    public static void CheckDataset(InformationSet everything, string? dataset)
    {
        if (dataset is not null && !everything.Releases(dataset).Any())
        {
            throw new RefusalException(
                "dataset.unknown",
                $"The archive has no dataset '{dataset}'.",
                everything.Datasets.Any()
                    ? Spelling.Suggest(dataset, everything.Datasets, "'archive series' lists them.")
                    : ImportFirst
            );
        }
    }

    /// <summary>What was known of the series' dataset at that moment; everything, where there is no moment.</summary>
    public static InformationSet Known(this InformationSet everything, Moment? asOf, SeriesId series) =>
        asOf is { } moment ? everything.AsOf(moment, series.Dataset) : everything;

    /// <summary>As <see cref="Known"/>, for a series that must have begun by then.</summary>
    public static InformationSet KnownOrRefuse(this InformationSet everything, Moment? asOf, SeriesId series) =>
        everything.Known(asOf, series) is var known && known.FrequencyOf(series) is not null
            ? known
            : throw TooEarly(everything, [series], asOf);

    public static RefusalException TooEarly(InformationSet everything, IReadOnlyList<SeriesId> series, Moment? asOf) =>
        new(
            "asof.before_first_vintage",
            StartsLater(everything, series.MinBy(one => everything.Releases(one).First().Published), asOf),
            "Ask for that time or later, import older vintages, or simulate them with 'archive import --delay'."
        );

    public static string StartsLater(InformationSet everything, SeriesId series, Moment? asOf) =>
        $"The archive starts later than {asOf}: its first vintage of {series} was published {everything.Describe(everything.Releases(series).First().Published, series)}.";

    public static Moment Describe(this InformationSet known, Instant instant, SeriesId series) =>
        Moment.Describing(instant, known.ZoneOf(series.Dataset));
}
