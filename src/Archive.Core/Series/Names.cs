namespace Archive.Core;

/// <summary>What datasets, series and experiments may be called.</summary>
internal static class Names
{
    public const int MaxLabelLength = 100;
    public const int MaxSeriesNameLength = 500;

    /// <summary>Checks the name of a dataset or an experiment; <paramref name="what"/> says which.</summary>
    public static Refusal? CheckLabel(string name, string what, string? place = null)
    {
        if (name.Length is > 0 and <= MaxLabelLength && char.IsLetterOrDigit(name[0]) && name.All(MayBeInLabel))
            return null;

        var mend =
            $"Start with a letter or digit and use up to {MaxLabelLength} letters, digits, spaces, '-', '_' or '.'.";
        return new("name.invalid", $"'{name}' cannot name {what}.", mend, place);
    }

    public static Refusal? CheckSeries(string name, string? place = null)
    {
        if (name.Length <= MaxSeriesNameLength && !string.IsNullOrWhiteSpace(name) && !name.Any(char.IsControl))
            return null;

        var printable = string.Concat(name.Take(60).Select(letter => char.IsControl(letter) ? '?' : letter));
        var mend = $"Use 1 to {MaxSeriesNameLength} characters on one line.";
        return new("name.invalid", $"'{printable}' cannot name a series.", mend, place);
    }

    private static bool MayBeInLabel(char letter) => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.' or ' ';
}
