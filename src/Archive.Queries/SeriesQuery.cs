using Archive.Core;
using Archive.Queries.Contracts;

namespace Archive.Queries;

/// <summary>Lists series. One that is withdrawn as a whole has no first or last period.</summary>
internal static class SeriesQuery
{
    private static readonly string[] Described =
    [
        Metadata.Title,
        Metadata.Units,
        Metadata.Category,
        Metadata.Transformation,
    ];

    public static Table Run(InformationSet everything, SeriesRequest request)
    {
        SeriesSelection.CheckDataset(everything, request.Dataset);
        var isPattern = request.Text is { } text && SeriesNames.IsPattern(text);
        var words = isPattern ? [] : (request.Text ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var rows = new List<object?[]>();
        foreach (
            var series in isPattern
                ? everything.Match(request.Text!, request.Dataset)
                : everything.Series(request.Dataset)
        )
        {
            var known = everything.Known(request.AsOf, series);
            var metadata = known.MetadataOf(series);
            var searched = $"{series} {metadata[Metadata.Title]} {metadata[Metadata.Category]}";
            if (
                !words.All(word => searched.Contains(word, StringComparison.OrdinalIgnoreCase))
                || known.Find(series) is not { } cells
            )
                continue;
            var vintages = known.Releases(series).DistinctBy(release => release.Published).Count();
            rows.Add([
                series,
                known.FrequencyOf(series)!.Value.Name(),
                cells.First,
                cells.Last,
                vintages,
                .. Described.Select(key => metadata[key]),
            ]);
        }
        return new("series", ["series", "frequency", "first_period", "last_period", "vintages", .. Described], rows)
        {
            Notes =
                rows.Count > 0 ? []
                : everything.Datasets.Any() ? ["No series matches."]
                : [$"{SeriesSelection.EmptyArchive} {SeriesSelection.ImportFirst}"],
        };
    }
}
