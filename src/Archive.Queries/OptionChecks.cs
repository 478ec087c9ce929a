using Archive.Core;

namespace Archive.Queries;

/// <summary>Checks that several queries share.</summary>
internal static class OptionChecks
{
    public static string OneOf(string typed, IReadOnlyList<string> known, string what) =>
        known.FirstOrDefault(word => word.Equals(typed, StringComparison.OrdinalIgnoreCase))
        ?? throw new RefusalException(
            "option.unknown_value",
            $"'{typed}' is not a known {what}.",
            Spelling.Suggest(typed, known)
        );

    public static void CheckRange(TimePeriod? from, TimePeriod? to)
    {
        if (from?.FirstDay > to?.LastDay)
            throw new RefusalException(
                "period.range",
                $"The range starts at {from}, after its end at {to}.",
                "Swap --from and --to."
            );
    }

    /// <summary>True where the period overlaps the range, as in <see cref="Observations.Between"/>.</summary>
    public static bool InRange(TimePeriod period, TimePeriod? from, TimePeriod? to) =>
        !(period.LastDay < from?.FirstDay) && !(period.FirstDay > to?.LastDay);
}
