using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats.Drafts;

/// <summary>Settles a series' frequency: from what is stated, else from the spacing of its values, with the archive's help where they are few.</summary>
internal static class FrequencyFinder
{
    /// <summary>Fewer periods than this may fall into a pattern by chance.</summary>
    private const int Convincing = 6;

    /// <param name="written">The periods that have values, as they are written, each with its index for <paramref name="place"/>.</param>
    /// <param name="table">The spacing of all the rows of its table.</param>
    /// <param name="declared">What the file itself says.</param>
    public static Frequency Find(
        Draft draft,
        string name,
        IEnumerable<(TimePeriod Period, int Index)> written,
        Func<int, string> place,
        Frequency? table,
        Frequency? declared = null
    )
    {
        var entries = written.DistinctBy(entry => entry.Period).ToArray();
        var stated = draft.Options.Frequency
            ?? draft.Side.Frequencies.GetValueOrDefault(draft.Id(name).Name)
            ?? declared;
        if (entries.Length == 0)
            return stated ?? table ?? Frequency.Monthly;
        var first = entries[0].Period;
        var periods = Array.ConvertAll(entries, entry => entry.Period);
        foreach (
            var (period, index) in entries.Where(entry =>
                stated is null
                    ? entry.Period.Frequency != first.Frequency
                    : !CanMean(entry.Period.Frequency, stated.Value)
            )
        )
        {
            throw new RefusalException(
                "frequency.mixed",
                $"{period} is {period.Frequency.Name()}, and {Words.Quote(name)} is {(stated ?? first.Frequency).Name()}.",
                "Keep one frequency in each series, and write its periods in one way.",
                place(index)
            );
        }

        if (stated is not null || first.Frequency is not (Frequency.Daily or Frequency.Monthly))
            return stated ?? first.Frequency;
        var spacing = Spacing.Of(periods);
        var isPlain = spacing == first.Frequency && (spacing == Frequency.Monthly || periods.Length > 2);
        if (
            !isPlain
            && periods.Length < Convincing
            && draft.Options.KnownFrequency?.Invoke(draft.Id(name)) is { } known
            && Fits(periods, known)
        )
            return known;
        var found = Guess(periods, spacing, table);
        var named = Words.Quote(draft.Id(name).Name);
        if (periods.Length < 3 && first.Frequency == Frequency.Daily && (table is null || periods.Length > 1))
            draft.Notes.Add(
                $"{named} has too few dates to show its frequency, and was taken as {found.Name()}; --frequency sets it."
            );
        else if (
            found > (table ?? first.Frequency)
            || (first.Frequency == Frequency.Monthly && found != Frequency.Monthly)
        )
            draft.Notes.Add($"{named} is {found.Name()}, by the spacing of its values; --frequency sets another.");
        return found;
    }

    /// <summary>The spacing of a table's rows, or null where they are written with several frequencies.</summary>
    public static Frequency? OfTable(IReadOnlyCollection<TimePeriod> periods) =>
        periods.DistinctBy(period => period.Frequency).Count() == 1 ? Spacing.Of(periods) : null;

    private static bool CanMean(Frequency written, Frequency meant) => written <= meant;

    private static bool Fits(TimePeriod[] periods, Frequency frequency) =>
        CanMean(periods[0].Frequency, frequency)
        && periods.DistinctBy(period => period.As(frequency)).Count() == periods.Length;

    private static Frequency Guess(TimePeriod[] periods, Frequency? spacing, Frequency? table)
    {
        var written = periods[0].Frequency;
        var ofRows = written == Frequency.Monthly ? Frequency.Monthly : table;
        if (spacing is not { } spaced)
            return ofRows
                ?? (
                    periods[0].FirstDay.Day == 1 || periods[0].FirstDay.PlusDays(1).Day == 1
                        ? Frequency.Monthly
                        : Frequency.Daily
                );

        // Two values three months apart are a quarterly series only in the quarters' last months, where such series are usually put.
        var isChance = periods.Length == 2 && spaced > ofRows && !periods.All(period => period.FirstDay.Month % 3 == 0);
        return isChance || spaced < ofRows ? ofRows!.Value : spaced;
    }
}
