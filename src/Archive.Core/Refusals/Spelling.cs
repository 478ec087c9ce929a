namespace Archive.Core;

/// <summary>Finds the word that someone meant to type.</summary>
internal static class Spelling
{
    private const int MaxComparedLength = 200;
    private const int MaxListed = 12;

    /// <summary>
    /// The mend for an unknown word: the nearest known one, else the list of them, else <paramref name="otherwise"/>.
    /// </summary>
    public static string Suggest(string typed, IEnumerable<string> known, string? otherwise = null)
    {
        var words = known.Distinct().ToArray();
        if (Nearest(typed, words) is { } nearest)
            return $"Did you mean '{nearest}'?";

        if (otherwise is not null && words.Length is 0 or > MaxListed)
            return otherwise;

        return words.Length == 0 ? "Remove it." : $"Use one of: {string.Join(", ", words)}.";
    }

    /// <summary>The known word, which may have been typed in any letter case.</summary>
    /// <param name="what">What the words are, such as "layout".</param>
    /// <exception cref="RefusalException">It is none of them.</exception>
    public static string OneOf(string typed, IReadOnlyList<string> known, string what) =>
        known.FirstOrDefault(word => word.Equals(typed, StringComparison.OrdinalIgnoreCase))
        ?? throw new RefusalException(
            "option.unknown_value",
            $"'{typed}' is not a known {what}.",
            Suggest(typed, known)
        );

    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        if (typed.Length > MaxComparedLength)
            return null;

        var allowed = Math.Max(typed.Length < 3 ? 1 : 2, typed.Length / 3);
        var upper = typed.ToUpperInvariant();
        var near = known
            .Select(word => (Word: word, Distance: Distance(upper, word.ToUpperInvariant())))
            .Where(candidate => candidate.Distance <= allowed);
        var nearestFirst = near.OrderBy(candidate => candidate.Distance)
            .ThenBy(candidate => candidate.Word, StringComparer.Ordinal);
        return nearestFirst.Select(candidate => candidate.Word).FirstOrDefault();
    }

    /// <summary>Edit distance in which swapping two neighbours counts as one edit.</summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var byInsertOrDelete = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
                var byReplace = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(byInsertOrDelete, byReplace);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
