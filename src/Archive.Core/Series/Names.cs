namespace Archive.Core;

/// <summary>What datasets, series and experiments may be called.</summary>
internal static class Names
{
    public const int LongestLabel = 100;
    public const int LongestSeriesName = 500;

    /// <summary>Checks the name of a dataset or an experiment; <paramref name="what"/> says which.</summary>
    public static Refusal? CheckLabel(string name, string what, string? place = null) =>
        name.Length is > 0 and <= LongestLabel
        && char.IsLetterOrDigit(name[0])
        && name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.' or ' ')
            ? null
            : new Refusal(
                "name.invalid",
                $"'{name}' cannot name {what}.",
                $"Start with a letter or digit and use up to {LongestLabel} letters, digits, spaces, '-', '_' or '.'.",
                place
            );

    public static Refusal? CheckSeries(string name, string? place = null) =>
        name.Length <= LongestSeriesName && !string.IsNullOrWhiteSpace(name) && !name.Any(char.IsControl)
            ? null
            : new Refusal(
                "name.invalid",
                $"'{string.Concat(name.Take(60).Select(c => char.IsControl(c) ? '?' : c))}' cannot name a series.",
                $"Use 1 to {LongestSeriesName} characters on one line.",
                place
            );
}
