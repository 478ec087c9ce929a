namespace Archive.Core;

/// <summary>What to say when a name does not stand for exactly one series.</summary>
internal static class SeriesNames
{
    public static bool IsPattern(string name) => name.AsSpan().ContainsAny('*', '?');

    public static RefusalException Unknown(
        string name,
        string? dataset,
        IReadOnlyList<SeriesId> known,
        string? place = null
    )
    {
        var elsewhere = known.Where(series => series.Name == name).Select(series => series.ToString()).FirstOrDefault();
        var mend =
            known.Count == 0 ? "Load some with 'archive import FILE', or try 'archive demo'."
            : elsewhere is not null ? $"Did you mean '{elsewhere}'?"
            : Spelling.Suggest(
                name,
                known.Select(series => name.Contains('/') ? series.ToString() : series.Name),
                "'archive series' lists them."
            );
        return new(
            "series.unknown",
            dataset is null || name.Contains('/')
                ? $"The archive has no series '{name}'."
                : $"Dataset '{dataset}' has no series '{name}'.",
            mend,
            place
        );
    }

    public static RefusalException Ambiguous(string name, IReadOnlyList<SeriesId> matches, string? place = null) =>
        new(
            "series.ambiguous",
            $"'{name}' names {matches.Count} series.",
            $"Write one in full: {string.Join(", ", matches.Take(8))}.",
            place
        );
}
