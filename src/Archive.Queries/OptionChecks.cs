using Archive.Core;

namespace Archive.Queries;

/// <summary>Checks that several queries share.</summary>
internal static class OptionChecks
{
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
