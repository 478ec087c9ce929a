using System.Globalization;
using Archive.Core;
using Archive.Queries.Contracts;
using NodaTime;

namespace Archive.Queries;

/// <summary>
/// Which of a period's values is meant: its nth release, the latest, or the one that stood a fixed time after the
/// period's end. Every vintage that changes anything in the series is a release of each period that has a number in it.
/// </summary>
internal sealed record ReleaseChoice
{
    private const int MaxDelayCount = 4999;

    /// <summary>Each ordinal stands at the index of its number.</summary>
    private static readonly string[] Words = ["latest", "first", "second", "third"];

    private readonly int _number;
    private readonly Period? _delay;

    private ReleaseChoice(Sentence description, int number = 0, Period? delay = null)
    {
        Description = description;
        _number = number;
        _delay = delay;
    }

    public static ReleaseChoice First { get; } = Nth(1);

    public static ReleaseChoice Latest { get; } = new("the latest values");

    /// <summary>Such as "the first release".</summary>
    public Sentence Description { get; }

    /// <summary>True where it counts releases, and so depends on the archive having seen the first.</summary>
    public bool IsCounted => _number > 0;

    /// <summary>
    /// Reads <c>first</c>, <c>latest</c>, a number from 1, or a time such as <c>90d</c>, <c>6m</c>, <c>12q</c> or
    /// <c>2y</c>.
    /// </summary>
    public static ReleaseChoice Parse(string text)
    {
        var word = text.Trim().ToLowerInvariant();
        var index = Array.IndexOf(Words, word);
        if (index >= 0)
            return index == 0 ? Latest : Nth(index);

        if (TryParseDigits(word, out var number) && number > 0)
            return Nth(number);

        var endsInUnit = word.Length > 0 && word[^1] is 'd' or 'w' or 'm' or 'q' or 'y';
        if (endsInUnit && TryParseDigits(word[..^1], out var count) && count <= MaxDelayCount)
            return AfterDelay(count, word[^1]);

        var isMisspelt = Spelling.Nearest(word, Words) is not null && !word.All(char.IsDigit);
        throw new RefusalException(
            "release.unknown",
            $"'{text}' does not name a release.",
            isMisspelt
                ? Spelling.Suggest(word, Words)
                : "Use first, latest, a number from 1, or a time such as 90d, 6m or 2y."
        );
    }

    /// <summary>A warning where releases were counted across what may be missing vintages.</summary>
    public IEnumerable<Sentence> GapNotes(IEnumerable<Released> picked)
    {
        if (!IsCounted)
            return [];

        var afterGaps = picked.Where(released => released.FollowsGap).Distinct().ToArray();
        if (afterGaps.Length == 0)
            return [];

        return [GapNote(afterGaps.Length, afterGaps[0].Period)];
    }

    /// <summary>
    /// The chosen value of every period that has one yet, oldest period first. Each is shaped within its own vintage.
    /// </summary>
    public IReadOnlyList<Released> Pick(InformationSet known, SeriesId series, Shape shape)
    {
        var tallies = new Dictionary<int, Tally>();
        var zone = known.ZoneOf(series.Dataset);
        var oldestIndex = int.MaxValue;
        var lastVintage = Instant.MinValue;
        foreach (var snapshot in Snapshot.OfChanges(known, series, shape))
        {
            var cells = snapshot.Cells;
            var newest = cells.LastWithValue;
            var oldestBefore = oldestIndex;
            lastVintage = snapshot.Published;
            for (var index = cells.Start; index < cells.End; index++)
            {
                var value = cells.CellAt(index);
                if (double.IsNaN(value))
                    continue;

                if (!tallies.TryGetValue(index, out var tally))
                {
                    var period = new TimePeriod(cells.Frequency, index);
                    var first = FirstAppearance(period, snapshot, newest, oldestBefore, zone);
                    tally = new Tally(first, Deadline(period, zone));
                    tallies[index] = tally;
                    oldestIndex = Math.Min(oldestIndex, index);
                }

                tally.LastSeen = lastVintage;
                tally.Releases++;
                var isWanted = IsCounted ? tally.Releases == _number : lastVintage <= tally.Deadline;
                if (isWanted && value != tally.Chosen.Value)
                    tally.Chosen = tally.Chosen with { Value = value, Published = lastVintage };
            }
        }

        var releaseTimes = known.Releases(series.Dataset).Select(release => release.Published);
        var lastOfDataset = releaseTimes.LastOrDefault(Instant.MinValue);
        var available = tallies.Values.Where(tally => IsAvailable(tally, lastVintage, lastOfDataset));
        return [.. available.Select(tally => tally.Chosen).OrderBy(released => released.Period)];
    }

    private Sentence GapNote(int count, TimePeriod first)
    {
        // Only the note on first releases is translated.
        if (_number == 1)
        {
            return $"Periods that first appear together with a later one: {count}, from {first}. "
                + $"If the archive lacks vintages there, their values are not the first release.";
        }

        return $"Periods that first appear together with a later one: {count}, from {first}. "
            + $"If the archive lacks vintages there, their values are not {Description}.";
    }

    private static bool TryParseDigits(string text, out int number) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out number);

    private static ReleaseChoice Nth(int number)
    {
        var description = number switch
        {
            1 => "the first release",
            2 => "the second release",
            3 => "the third release",
            _ => $"release {number}",
        };
        return new ReleaseChoice(description, number);
    }

    private static ReleaseChoice AfterDelay(int count, char unitLetter)
    {
        // This one has a wording of its own in other languages.
        if (count == 1 && unitLetter == 'y')
            return new("the values as they stood 1 year after each period's end", delay: Period.FromYears(1));

        var (delay, unit) = unitLetter switch
        {
            'd' => (Period.FromDays(count), "day"),
            'w' => (Period.FromWeeks(count), "week"),
            'm' => (Period.FromMonths(count), "month"),
            'q' => (Period.FromMonths(3 * count), "quarter"),
            _ => (Period.FromYears(count), "year"),
        };
        var plural = count == 1 ? "" : "s";
        return new($"the values as they stood {count} {unit}{plural} after each period's end", delay: delay);
    }

    /// <summary>How a period entered the archive. No value is chosen yet.</summary>
    /// <param name="newest">The newest period that has a number in that vintage.</param>
    /// <param name="oldestBefore">The index of the oldest period that had one in any earlier vintage.</param>
    private static Released FirstAppearance(
        TimePeriod period,
        Snapshot snapshot,
        TimePeriod? newest,
        int oldestBefore,
        DateTimeZone zone
    )
    {
        var published = snapshot.Published;
        var cameWithLater = period < newest && snapshot.Vintage.Basis != Basis.Simulated;
        var isBackHistory = cameWithLater && period.Index < oldestBefore;
        var followsGap =
            cameWithLater
            && period.Index > oldestBefore
            && !period.Frequency.IsDated()
            && period.Plus(1).LastDay < published.InZone(zone).Date;
        return new Released(period, double.NaN, published, published, isBackHistory) { FollowsGap = followsGap };
    }

    /// <summary>The last instant at which a vintage can give the period's value.</summary>
    private Instant Deadline(TimePeriod period, DateTimeZone zone)
    {
        // The longest delay would carry a later year beyond the calendar.
        if (_delay is null || period.LastDay.Year > 4000)
            return Instant.MaxValue;

        var lastDay = period.LastDay.PlusDays(1).Plus(_delay).PlusDays(-1);
        return Moment.EndOf(lastDay).In(zone);
    }

    private bool IsAvailable(Tally tally, Instant lastVintage, Instant lastOfDataset)
    {
        if (double.IsNaN(tally.Chosen.Value))
            return false;

        if (IsCounted)
            return true;

        if (_delay is null)
            return tally.LastSeen == lastVintage;

        // Until the dataset has a release as late as the deadline, a revision may still come before it.
        return tally.Deadline <= lastOfDataset;
    }

    /// <summary>What the vintages so far have said of one period.</summary>
    private sealed class Tally(Released chosen, Instant deadline)
    {
        public Released Chosen { get; set; } = chosen;

        public Instant Deadline => deadline;

        public int Releases { get; set; }

        public Instant LastSeen { get; set; }
    }
}
