using Archive.Core;
using Archive.Formats.Cells;
using NodaTime;

namespace Archive.Formats.Drafts;

/// <summary>
/// Settles a series' frequency: from what is stated, else from the spacing of its values, with the archive's help where
/// they are few.
/// </summary>
internal static class FrequencyFinder
{
    /// <summary>Fewer periods than this may fall into a pattern by chance.</summary>
    private const int MinConvincingPeriods = 6;

    /// <param name="written">
    /// The periods that have values, as they are written, each with its index for <paramref name="place"/>.
    /// </param>
    /// <param name="tableSpacing">The spacing of all the rows of its table.</param>
    /// <param name="declared">What the file itself says.</param>
    public static Frequency Find(
        Draft draft,
        string name,
        IEnumerable<(TimePeriod Period, int Index)> written,
        Func<int, string> place,
        Frequency? tableSpacing,
        Frequency? declared = null
    )
    {
        var entries = written.DistinctBy(entry => entry.Period).ToArray();
        var stated = draft.Options.Frequency
            ?? draft.SideFiles.Frequencies.GetValueOrDefault(draft.Id(name).Name)
            ?? declared;
        if (entries.Length == 0)
            return stated ?? tableSpacing ?? Frequency.Monthly;

        CheckNotMixed(name, entries, place, stated);
        if (stated is not null)
            return stated.Value;

        // Only dates and months can stand for longer periods.
        var writtenAs = entries[0].Period.Frequency;
        if (writtenAs is not (Frequency.Daily or Frequency.Monthly))
            return writtenAs;

        var periods = Array.ConvertAll(entries, entry => entry.Period);
        return Infer(draft, name, periods, tableSpacing);
    }

    /// <summary>The spacing of a table's rows, or null where they are written with several frequencies.</summary>
    public static Frequency? OfTable(IReadOnlyCollection<TimePeriod> periods) =>
        periods.DistinctBy(period => period.Frequency).Count() == 1 ? Spacing.Of(periods) : null;

    private static void CheckNotMixed(
        string name,
        (TimePeriod Period, int Index)[] entries,
        Func<int, string> place,
        Frequency? stated
    )
    {
        var expected = stated ?? entries[0].Period.Frequency;
        foreach (var (period, index) in entries)
        {
            var agrees = stated is null ? period.Frequency == expected : CanMean(period.Frequency, expected);
            if (!agrees)
                throw new RefusalException(
                    "frequency.mixed",
                    $"{period} is {period.Frequency.Name()}, and {Words.Quote(name)} is {expected.Name()}.",
                    "Keep one frequency in each series, and write its periods in one way.",
                    place(index)
                );
        }
    }

    private static Frequency Infer(Draft draft, string name, TimePeriod[] periods, Frequency? tableSpacing)
    {
        var writtenAs = periods[0].Frequency;
        var spacing = Spacing.Of(periods);
        var isEvident = spacing == writtenAs && (spacing == Frequency.Monthly || periods.Length > 2);
        if (!isEvident && periods.Length < MinConvincingPeriods)
        {
            var known = draft.Options.KnownFrequency?.Invoke(draft.Id(name));
            if (known is not null && Fits(periods, known.Value))
                return known.Value;
        }

        var found = Guess(periods, spacing, tableSpacing);
        var quoted = Words.Quote(draft.Id(name).Name);
        var hasTooFewDates =
            writtenAs == Frequency.Daily && (periods.Length == 2 || (periods.Length == 1 && tableSpacing is null));
        var isLongerThanRows = found > (tableSpacing ?? writtenAs);
        var isLongerThanMonths = writtenAs == Frequency.Monthly && found != Frequency.Monthly;
        if (hasTooFewDates)
            draft.Notes.Add(
                $"{quoted} has too few dates to show its frequency, and was taken as {found.Name()}; "
                    + "--frequency sets it."
            );
        else if (isLongerThanRows || isLongerThanMonths)
            draft.Notes.Add($"{quoted} is {found.Name()}, by the spacing of its values; --frequency sets another.");

        return found;
    }

    private static bool CanMean(Frequency written, Frequency meant) => written <= meant;

    private static bool Fits(TimePeriod[] periods, Frequency frequency) =>
        CanMean(periods[0].Frequency, frequency)
        && periods.DistinctBy(period => period.As(frequency)).Count() == periods.Length;

    private static Frequency Guess(TimePeriod[] periods, Frequency? spacing, Frequency? tableSpacing)
    {
        var rowSpacing = periods[0].Frequency == Frequency.Monthly ? Frequency.Monthly : tableSpacing;
        if (spacing is not { } own)
            return rowSpacing ?? OfLoneDate(periods[0].FirstDay);

        if (rowSpacing is not { } ofRows)
            return own;

        // Two values three months apart are a quarterly series only in the quarters' last months, where such series are
        // usually put.
        var isChance = periods.Length == 2 && !periods.All(period => period.FirstDay.Month % 3 == 0);
        return own < ofRows || isChance ? ofRows : own;
    }

    private static Frequency OfLoneDate(LocalDate day)
    {
        var isEdgeOfMonth = day.Day == 1 || day.PlusDays(1).Day == 1;
        return isEdgeOfMonth ? Frequency.Monthly : Frequency.Daily;
    }
}
