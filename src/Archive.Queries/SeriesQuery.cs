using Archive.Core;
using Archive.Queries.Contracts;

namespace Archive.Queries;

/// <summary>Lists series. One that is withdrawn as a whole has no first or last period.</summary>
internal static class SeriesQuery
{
    private static readonly string[] MetadataKeys =
    [
        Metadata.Title,
        Metadata.Units,
        Metadata.Category,
        Metadata.Transformation,
    ];

    public static Table Run(InformationSet everything, SeriesRequest request)
    {
        SeriesSelection.CheckDataset(everything, request.Dataset);
        var text = request.Text ?? "";
        var isPattern = SeriesNames.IsPattern(text);
        var candidates = isPattern ? everything.Match(text, request.Dataset) : everything.Series(request.Dataset);
        var words = isPattern ? [] : text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        var rows = new List<object?[]>();
        foreach (var series in candidates)
        {
            var known = everything.Known(request.AsOf, series);
            var metadata = known.MetadataOf(series);
            if (!MentionsAll(series, metadata, words))
                continue;

            if (known.Find(series) is not { } cells)
                continue;

            var frequency = known.FrequencyOf(series)!.Value.Name();
            var vintages = known.Releases(series).DistinctBy(release => release.Published).Count();
            rows.Add([
                series,
                frequency,
                cells.First,
                cells.Last,
                vintages,
                .. MetadataKeys.Select(key => metadata[key]),
            ]);
        }

        string[] columns = ["series", "frequency", "first_period", "last_period", "vintages", .. MetadataKeys];
        return new Table("series", columns, rows) { Notes = rows.Count > 0 ? [] : [NothingFoundNote(everything)] };
    }

    private static bool MentionsAll(SeriesId series, Metadata metadata, string[] words)
    {
        var searched = $"{series} {metadata[Metadata.Title]} {metadata[Metadata.Category]}";
        return words.All(word => searched.Contains(word, StringComparison.OrdinalIgnoreCase));
    }

    private static string NothingFoundNote(InformationSet everything) =>
        everything.Datasets.Any()
            ? "No series matches."
            : $"{SeriesSelection.EmptyArchive} {SeriesSelection.ImportFirst}";
}
