using Archive.Core;
using NodaTime;

namespace Archive.Queries;

/// <summary>Which series a question is about, and what to say when it asks before their first vintage.</summary>
internal static class SeriesSelection
{
    public const string EmptyArchive = "The archive holds no series.";
    public const string ImportFirst = "Load some with 'archive import FILE', or try 'archive demo'.";

    /// <summary>
    /// The series that the names and patterns stand for, in the order named. With no name, the whole dataset, or the
    /// whole archive.
    /// </summary>
    public static IReadOnlyList<SeriesId> Of(InformationSet everything, IReadOnlyList<string> names, string? dataset)
    {
        CheckDataset(everything, dataset);
        if (names.Count == 0)
            return All(everything, dataset);

        var chosen = new List<SeriesId>();
        var seen = new HashSet<SeriesId>();
        foreach (var name in names)
            chosen.AddRange(Named(everything, name, dataset).Where(seen.Add));

        return chosen;
    }

    public static SeriesId One(InformationSet everything, string name, string? dataset)
    {
        CheckDataset(everything, dataset);
        return everything.Resolve(name, dataset);
    }

    public static void CheckDataset(InformationSet everything, string? dataset)
    {
        if (dataset is null || everything.Releases(dataset).Any())
            return;

        var mend = everything.Datasets.Any()
            ? Spelling.Suggest(dataset, everything.Datasets, "'archive series' lists them.")
            : ImportFirst;
        throw new RefusalException("dataset.unknown", $"The archive has no dataset '{dataset}'.", mend);
    }

    /// <summary>What was known of the series' dataset at that moment; everything, where there is no moment.</summary>
    public static InformationSet Known(this InformationSet everything, Moment? asOf, SeriesId series) =>
        asOf is { } moment ? everything.AsOf(moment, series.Dataset) : everything;

    /// <summary>As <see cref="Known"/>, for a series that must have begun by then.</summary>
    public static InformationSet KnownOrRefuse(this InformationSet everything, Moment? asOf, SeriesId series)
    {
        var known = everything.Known(asOf, series);
        if (known.FrequencyOf(series) is null)
            throw TooEarly(everything, [series], asOf);

        return known;
    }

    public static RefusalException TooEarly(InformationSet everything, IReadOnlyList<SeriesId> series, Moment? asOf)
    {
        var earliest = series.MinBy(id => FirstPublished(everything, id));
        return new RefusalException(
            "asof.before_first_vintage",
            StartsLater(everything, earliest, asOf).English,
            "Ask for that time or later, import older vintages, or simulate them with 'archive import --delay'."
        );
    }

    public static Sentence StartsLater(InformationSet everything, SeriesId series, Moment? asOf)
    {
        var start = everything.Describe(FirstPublished(everything, series), series);
        return $"The archive starts later than {asOf}: its first vintage of {series} was published {start}.";
    }

    /// <summary>The instant as it is printed in the time zone of the series' dataset.</summary>
    public static Moment Describe(this InformationSet known, Instant instant, SeriesId series) =>
        Moment.Describing(instant, known.ZoneOf(series.Dataset));

    private static IReadOnlyList<SeriesId> All(InformationSet everything, string? dataset)
    {
        var all = everything.Series(dataset);
        if (all.Count == 0)
            throw new RefusalException("archive.empty", EmptyArchive, ImportFirst);

        return all;
    }

    /// <summary>A pattern that matches nothing is read as a name, and so refused with the nearest one.</summary>
    private static IReadOnlyList<SeriesId> Named(InformationSet everything, string name, string? dataset)
    {
        var matches = SeriesNames.IsPattern(name) ? everything.Match(name, dataset) : [];
        return matches.Count > 0 ? matches : [everything.Resolve(name, dataset)];
    }

    private static Instant FirstPublished(InformationSet everything, SeriesId series) =>
        everything.Releases(series).First().Published;
}
