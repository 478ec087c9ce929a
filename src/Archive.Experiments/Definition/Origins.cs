using Archive.Core;
using Archive.Experiments.Settings;
using NodaTime;

namespace Archive.Experiments.Definition;

internal enum Cadence
{
    Release,
    BusinessDay,
    Day,
    Week,
    Month,
    Quarter,
    Year,
}

/// <summary>The moments at which an experiment forecasts. A calendar origin is the end of its day in the time zone of the experiment's dataset.</summary>
internal sealed class Origins
{
    public const string Key = "origins";

    public static readonly Choices<Cadence> Cadences = new(
        ("release", Cadence.Release),
        ("business-day", Cadence.BusinessDay),
        ("day", Cadence.Day),
        ("week", Cadence.Week),
        ("month", Cadence.Month),
        ("quarter", Cadence.Quarter),
        ("year", Cadence.Year)
    );

    private static readonly Setting<TimePeriod?> From = Setting.Period(
        "from",
        "The first day; without it, that of the first vintage."
    );
    private static readonly Setting<TimePeriod?> To = Setting.Period("to", "The last day; without it there is no end.");
    private static readonly Setting<Cadence> Every = Setting.Choice(
        "every",
        Cadences,
        Cadence.Release,
        "Each publication time of an input, or each such stretch of the calendar."
    );
    private static readonly Setting<IReadOnlyList<int>> Days = Setting.Integers(
        "days",
        [],
        1,
        366,
        "Which days of each week, month, quarter or year; without it, the last."
    );
    private static readonly Setting<IReadOnlyList<Moment>> Dates = Setting.Times("dates", "The origins themselves.");
    private static readonly Setting[] Keys = [From, To, Every, Days, Dates];

    private readonly SettingValues _values;

    public Origins(Section file)
    {
        Place = file.PlaceOf(Key);
        var node = file.Entries.GetValueOrDefault(Key);
        var section = node?.Value as Section ?? new Section(Place);
        if (node is { Value: not Section })
            section.Entries[node.Value is string word && !Moment.TryParse(word, out _) ? Every.Name : Dates.Name] =
                node;
        section.RefuseUnknown([.. Keys.Select(key => key.Name)], $"'{Key}'");
        _values = new SettingValues(Keys, section);
        if (FirstDay > LastDay)
            throw _values.Refuse(
                To,
                $"The origins end ({LastDay:R}) before they start ({FirstDay:R}).",
                "Swap 'from' and 'to'."
            );
        if (_values.Has(Dates) && (section.Entries.Count > 1 || _values.Get(Dates).Count == 0))
            throw _values.Refuse(
                Dates,
                "A list of origins must hold a date, and stand alone.",
                "Use either 'dates', or 'from', 'to' and 'every'."
            );
        if (
            _values.Has(Days)
            && (
                _values.Get(Every) < Cadence.Week
                || _values.Get(Days).Count == 0
                || _values.Get(Days).Max() > LongestStretch
            )
        )
            throw _values.Refuse(
                Days,
                $"Those 'days' do not fit every = \"{Cadences.WordFor(_values.Get(Every))}\".",
                "Count days from 1 within a week, month, quarter or year."
            );
    }

    public string? Place { get; }

    private LocalDate? FirstDay => _values.Get(From)?.FirstDay;

    private LocalDate? LastDay => _values.Get(To)?.LastDay;

    private int LongestStretch =>
        _values.Get(Every) switch
        {
            Cadence.Week => 7,
            Cadence.Month => 31,
            Cadence.Quarter => 92,
            _ => 366,
        };

    /// <summary>The latest moment at which there can be an origin; null where they go on.</summary>
    public Instant? End(DateTimeZone zone) =>
        _values.Has(Dates) ? _values.Get(Dates).Max(date => date.In(zone))
        : LastDay is { } last ? Moment.EndOf(last).In(zone)
        : null;

    /// <summary>True where a date or a calendar with a stated start puts an origin before that moment.</summary>
    public bool HasAnyBefore(Instant moment, DateTimeZone zone) =>
        _values.Has(Dates)
            ? _values.Get(Dates).Any(date => date.In(zone) < moment)
            : FirstDay is not null
                && Between(moment - Duration.FromDays(366), moment, zone, () => []).Any(origin => origin < moment);

    /// <summary>The origins from one moment to another, both included, in order.</summary>
    /// <param name="releases">The publication times of the inputs; called only where they matter.</param>
    public IReadOnlyList<Instant> Between(
        Instant earliest,
        Instant latest,
        DateTimeZone zone,
        Func<IEnumerable<Instant>> releases
    )
    {
        var start = FirstDay is { } first
            ? Instant.Max(earliest, first.AtMidnight().InZoneLeniently(zone).ToInstant())
            : earliest;
        var end = Instant.Min(latest, End(zone) ?? latest);
        if (end < start)
            return [];
        var candidates =
            _values.Has(Dates) ? _values.Get(Dates).Select(date => date.In(zone))
            : _values.Get(Every) == Cadence.Release ? releases()
            : new DateInterval(start.InZone(zone).Date, end.InZone(zone).Date)
                .Where(IsOrigin)
                .Select(day => Moment.EndOf(day).In(zone));
        return [.. candidates.Where(origin => origin >= start && origin <= end).Distinct().Order()];
    }

    private bool IsOrigin(LocalDate day) =>
        _values.Get(Every) switch
        {
            Cadence.BusinessDay => BrazilianCalendar.IsBusinessDay(day),
            Cadence.Day => true,
            Cadence.Week => IsChosen((int)day.DayOfWeek, isLast: day.DayOfWeek == IsoDayOfWeek.Sunday),
            Cadence.Month => IsChosen(day, Frequency.Monthly),
            Cadence.Quarter => IsChosen(day, Frequency.Quarterly),
            _ => IsChosen(day, Frequency.Annual),
        };

    private bool IsChosen(LocalDate day, Frequency frequency)
    {
        var period = TimePeriod.Containing(day, frequency);
        return IsChosen(day.DayOfYear - period.FirstDay.DayOfYear + 1, isLast: day == period.LastDay);
    }

    /// <summary>A day that a short month lacks falls on its last.</summary>
    private bool IsChosen(int number, bool isLast) =>
        _values.Has(Days) ? _values.Get(Days).Any(day => day == number || (isLast && day > number)) : isLast;
}
