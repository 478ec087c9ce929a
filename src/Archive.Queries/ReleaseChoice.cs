using System.Globalization;
using Archive.Core;
using Archive.Queries.Contracts;
using NodaTime;

namespace Archive.Queries;

/// <summary>One period's number in a chosen release.</summary>
/// <param name="FirstSeen">When the period first had a number.</param>
/// <param name="IsBackHistory">
/// True where its earlier releases are unknown: the archive's first vintage already had it and a
/// later period, or a later vintage extended the series back to it.
/// </param>
internal readonly record struct Released(
    TimePeriod Period,
    double Value,
    Instant Published,
    Instant FirstSeen,
    bool IsBackHistory
)
{
    /// <summary>
    /// True for a month or longer period that first appeared, after the first vintage, together
    /// with a later one: a sign of vintages that the archive lacks.
    /// </summary>
    public bool FollowsGap { get; init; }
}

/// <summary>
/// Which of a period's values is meant: its nth release, the latest, or the one that stood a fixed time after the period's end.
/// Every vintage that changes anything in the series is a release of each period that has a number in it.
/// </summary>
internal sealed record ReleaseChoice
{
    private int _number;
    private Period? _delay;

    private ReleaseChoice(string description) => Description = description;

    public static ReleaseChoice First { get; } = Nth(1);

    public static ReleaseChoice Latest { get; } = new("the latest values");

    /// <summary>Such as "the first release".</summary>
    public string Description { get; }

    /// <summary>True where it counts releases, and so depends on the archive having seen the first.</summary>
    public bool IsCounted => _number > 0;

    /// <summary>Reads <c>first</c>, <c>latest</c>, a number from 1, or a time such as <c>90d</c>, <c>6m</c>, <c>12q</c> or <c>2y</c>.</summary>
    public static ReleaseChoice Parse(string text)
    {
        string[] words = ["latest", "first", "second", "third"];
        var word = text.Trim().ToLowerInvariant();
        if (Array.IndexOf(words, word) is var index and >= 0)
            return index == 0 ? Latest : Nth(index);
        if (int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number > 0)
            return Nth(number);
        if (
            word is [.. var digits, 'd' or 'w' or 'm' or 'q' or 'y']
            && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            && count < 5000
        )
        {
            var (delay, unit) = word[^1] switch
            {
                'd' => (Period.FromDays(count), "day"),
                'w' => (Period.FromWeeks(count), "week"),
                'm' => (Period.FromMonths(count), "month"),
                'q' => (Period.FromMonths(3 * count), "quarter"),
                _ => (Period.FromYears(count), "year"),
            };
            return new($"the values as they stood {count} {unit}{(count == 1 ? "" : "s")} after each period's end")
            {
                _delay = delay,
            };
        }
        throw new RefusalException(
            "release.unknown",
            $"'{text}' does not name a release.",
            Spelling.Nearest(word, words) is not null && !word.All(char.IsDigit)
                ? Spelling.Suggest(word, words)
                : "Use first, latest, a number from 1, or a time such as 90d, 6m or 2y."
        );
    }

    /// <summary>A warning where releases were counted across what may be missing vintages.</summary>
    public IEnumerable<string> GapNotes(IEnumerable<Released> picked) =>
        IsCounted && picked.Where(one => one.FollowsGap).Distinct().ToArray() is [var first, ..] all
            ?
            [
                $"Periods that first appear together with a later one: {all.Length}, from {first.Period}. If the archive lacks vintages there, their values are not {Description}.",
            ]
            : [];

    /// <summary>The chosen value of every period that has one yet, oldest period first. Each is shaped within its own vintage.</summary>
    public IReadOnlyList<Released> Pick(InformationSet known, SeriesId series, Shape shape)
    {
        var tallies = new Dictionary<int, Tally>();
        var zone = known.ZoneOf(series.Dataset);
        var oldest = int.MaxValue;
        var last = Instant.MinValue;
        foreach (var snapshot in Snapshot.OfChanges(known, series, shape))
        {
            var cells = snapshot.Cells;
            var published = snapshot.Published;
            var newest = snapshot.Cells.LastWithValue;
            var oldestBefore = oldest;
            last = published;
            for (var index = cells.Start; index < cells.End; index++)
            {
                var value = cells.CellAt(index);
                if (double.IsNaN(value))
                    continue;
                if (!tallies.TryGetValue(index, out var tally))
                {
                    var period = new TimePeriod(cells.Frequency, index);
                    var isPast = period < newest && snapshot.Vintage.Basis != Basis.Simulated;
                    var followsGap =
                        isPast
                        && index > oldestBefore
                        && !period.Frequency.IsDated()
                        && period.Plus(1).LastDay < published.InZone(zone).Date;
                    tallies[index] = tally = new Tally(
                        new(period, double.NaN, published, published, isPast && index < oldestBefore)
                        {
                            FollowsGap = followsGap,
                        },
                        Due(period, zone)
                    );
                    oldest = Math.Min(oldest, index);
                }
                tally.LastSeen = published;
                if ((IsCounted ? ++tally.Count == _number : published <= tally.Due) && value != tally.Chosen.Value)
                    tally.Chosen = tally.Chosen with { Value = value, Published = published };
            }
        }

        // A fixed time counts as passed once the dataset has a release that late: until then a revision may still come before it.
        var reached = known
            .Releases(series.Dataset)
            .Select(release => release.Published)
            .DefaultIfEmpty(Instant.MinValue)
            .Last();
        return
        [
            .. tallies
                .Values.Where(tally =>
                    !double.IsNaN(tally.Chosen.Value)
                    && (IsCounted || (_delay is null ? tally.LastSeen == last : tally.Due <= reached))
                )
                .Select(tally => tally.Chosen)
                .OrderBy(released => released.Period),
        ];
    }

    private static ReleaseChoice Nth(int number) =>
        new(
            number switch
            {
                1 => "the first release",
                2 => "the second release",
                3 => "the third release",
                _ => $"release {number}",
            }
        )
        {
            _number = number,
        };

    private Instant Due(TimePeriod period, DateTimeZone zone) =>
        _delay is null || period.LastDay.Year > 4000
            ? Instant.MaxValue
            : Moment.EndOf(period.LastDay.PlusDays(1).Plus(_delay).PlusDays(-1)).In(zone);

    private sealed class Tally(Released chosen, Instant due)
    {
        public Released Chosen { get; set; } = chosen;

        public Instant Due => due;

        public int Count { get; set; }

        public Instant LastSeen { get; set; }
    }
}
