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

/// <summary>
/// The moments at which an experiment forecasts. A calendar origin is the end of its day in the time zone of the
/// experiment's dataset.
/// </summary>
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
        var section = ReadSection(file.Entries.GetValueOrDefault(Key), Place);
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

        if (_values.Has(Days) && !DaysFitCadence())
            throw _values.Refuse(
                Days,
                $"Those 'days' do not fit every = \"{Cadences.WordFor(_values.Get(Every))}\".",
                "Count days from 1 within a week, month, quarter or year."
            );
    }

    public string? Place { get; }

    private LocalDate? FirstDay => _values.Get(From)?.FirstDay;

    private LocalDate? LastDay => _values.Get(To)?.LastDay;

    /// <summary>The highest number that 'days' may hold; 0 for a cadence that has no days to choose from.</summary>
    private int MaxDay =>
        _values.Get(Every) switch
        {
            Cadence.Week => 7,
            Cadence.Month => 31,
            Cadence.Quarter => 92,
            Cadence.Year => 366,
            _ => 0,
        };

    /// <summary>The latest moment at which there can be an origin; null where they go on.</summary>
    public Instant? End(DateTimeZone zone)
    {
        if (_values.Has(Dates))
            return _values.Get(Dates).Max(date => date.In(zone));

        return LastDay is { } last ? Moment.EndOf(last).In(zone) : null;
    }

    /// <summary>True where a date or a calendar with a stated start puts an origin before that moment.</summary>
    public bool HasAnyBefore(Instant moment, DateTimeZone zone)
    {
        if (_values.Has(Dates))
            return _values.Get(Dates).Any(date => date.In(zone) < moment);

        if (FirstDay is null)
            return false;

        var inLastYear = Between(moment - Duration.FromDays(366), moment, zone, releases: () => []);
        return inLastYear.Any(origin => origin < moment);
    }

    /// <summary>The origins from one moment to another, both included, in order.</summary>
    /// <param name="releases">The publication times of the inputs; called only where they matter.</param>
    public IReadOnlyList<Instant> Between(
        Instant earliest,
        Instant latest,
        DateTimeZone zone,
        Func<IEnumerable<Instant>> releases
    )
    {
        var start = earliest;
        if (FirstDay is { } first)
            start = Instant.Max(earliest, first.AtMidnight().InZoneLeniently(zone).ToInstant());

        var end = Instant.Min(latest, End(zone) ?? latest);
        if (end < start)
            return [];

        var candidates = Candidates(start, end, zone, releases);
        return [.. candidates.Where(origin => origin >= start && origin <= end).Distinct().Order()];
    }

    /// <summary>In place of a table there may stand the word for 'every' alone, or the 'dates' alone.</summary>
    private static Section ReadSection(Node? node, string? place)
    {
        if (node?.Value is Section table)
            return table;

        var section = new Section(place);
        if (node is null)
            return section;

        var isCadence = node.Value is string word && !Moment.TryParse(word, out _);
        section.Entries[isCadence ? Every.Name : Dates.Name] = node;
        return section;
    }

    private bool DaysFitCadence()
    {
        var days = _values.Get(Days);
        return days.Count > 0 && days.Max() <= MaxDay;
    }

    private IEnumerable<Instant> Candidates(
        Instant start,
        Instant end,
        DateTimeZone zone,
        Func<IEnumerable<Instant>> releases
    )
    {
        if (_values.Has(Dates))
            return _values.Get(Dates).Select(date => date.In(zone));

        if (_values.Get(Every) == Cadence.Release)
            return releases();

        var days = new DateInterval(start.InZone(zone).Date, end.InZone(zone).Date);
        return days.Where(IsOrigin).Select(day => Moment.EndOf(day).In(zone));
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
    private bool IsChosen(int number, bool isLast)
    {
        if (!_values.Has(Days))
            return isLast;

        return _values.Get(Days).Any(day => day == number || (isLast && day > number));
    }
}
