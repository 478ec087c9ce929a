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
        var cause =
            dataset is null || name.Contains('/')
                ? $"The archive has no series '{name}'."
                : $"Dataset '{dataset}' has no series '{name}'.";
        return new("series.unknown", cause, Suggest(name, known), place);
    }

    public static RefusalException Ambiguous(string name, IReadOnlyList<SeriesId> matches, string? place = null)
    {
        var mend = $"Write one in full: {string.Join(", ", matches.Take(8))}.";
        return new("series.ambiguous", $"'{name}' names {matches.Count} series.", mend, place);
    }

    private static string Suggest(string name, IReadOnlyList<SeriesId> known)
    {
        if (known.Count == 0)
            return "Load some with 'archive import FILE', or try 'archive demo'.";

        foreach (var series in known)
        {
            if (series.Name == name)
                return $"Did you mean '{series}'?";
        }

        var isQualified = name.Contains('/');
        var spellings = known.Select(series => isQualified ? series.ToString() : series.Name);
        return Spelling.Suggest(name, spellings, "'archive series' lists them.");
    }
}
