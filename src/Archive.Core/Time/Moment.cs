using System.Globalization;
using NodaTime;

namespace Archive.Core;

/// <summary>
/// A time as someone wrote it. A bare date means the end of that day and a time with no offset is local, both in the
/// time zone of the dataset that they are applied to. Times are kept to the microsecond.
/// </summary>
public readonly record struct Moment
{
    private static readonly string[] ClockFormats = ["yyyy-MM-ddTHH:mm", "yyyy-MM-ddTHH:mm:ss.FFFFFFF"];
    private static readonly string[] OffsetFormats =
    [
        .. ClockFormats.SelectMany(clock => new[] { clock + "K", clock + "zz" }),
    ];
    private static readonly LocalTime LastMicrosecond = LocalTime.Midnight.PlusTicks(-10);

    private readonly LocalDateTime _time;
    private readonly bool _isUniversal;

    private Moment(LocalDateTime time, bool isUniversal)
    {
        _time = time.PlusNanoseconds(-(time.NanosecondOfSecond % 1000));
        _isUniversal = isUniversal;
    }

    /// <summary>The calendar day as written, or the day in UTC for an exact instant.</summary>
    internal LocalDate Day => _time.Date;

    /// <summary>True for a bare date.</summary>
    internal bool IsDay => !_isUniversal && _time.TimeOfDay == LastMicrosecond;

    /// <summary>The last microsecond of a day.</summary>
    public static Moment EndOf(LocalDate day) => new(day.At(LastMicrosecond), isUniversal: false);

    /// <summary>An exact instant, whatever the time zone.</summary>
    public static Moment At(Instant instant) => new(instant.InUtc().LocalDateTime, isUniversal: true);

    /// <summary>A time on the dataset's own clock.</summary>
    public static Moment Local(LocalDateTime time) => new(time, isUniversal: false);

    /// <summary>An instant as it prints: a bare date where it ends a day in the zone, else a time in UTC.</summary>
    internal static Moment Describing(Instant instant, DateTimeZone zone)
    {
        var day = EndOf(instant.InZone(zone).Date);
        return day.In(zone) == instant ? day : At(instant);
    }

    /// <summary>Reads an ISO 8601 date or time. A month, quarter or year means its last day.</summary>
    /// <exception cref="RefusalException">The text is none of these.</exception>
    public static Moment Parse(string text)
    {
        if (TryParse(text, out var moment))
            return moment;

        const string Mend = "Write it as 2020-05-29, 2020-05-29T14:30Z or 2020-05-29T11:30-03:00.";
        throw new RefusalException("time.unreadable", $"'{text}' is not a date or a time.", Mend);
    }

    /// <summary>As <see cref="Parse"/>, without the exception.</summary>
    public static bool TryParse(string text, out Moment moment)
    {
        var parsed = ParseIso(text.Trim().Replace(' ', 'T').ToUpperInvariant());
        moment = parsed.GetValueOrDefault();
        return parsed is not null;
    }

    /// <summary>The instant meant. A local time that the clocks repeat or skip is read late, never early.</summary>
    public Instant In(DateTimeZone zone)
    {
        if (_isUniversal || zone == DateTimeZone.Utc || _time.Year == 9999)
            return _time.InUtc().ToInstant();

        if (IsDay)
            return _time.Date.PlusDays(1).AtMidnight().InZoneLeniently(zone).ToInstant().PlusTicks(-10);

        var mapping = zone.MapLocal(_time);
        return (mapping.Count > 0 ? mapping.Last() : _time.InZoneLeniently(zone)).ToInstant();
    }

    /// <summary>The ISO 8601 form that <see cref="Parse"/> reads.</summary>
    public override string ToString()
    {
        var format = IsDay ? "yyyy-MM-dd" : ClockFormats[1];
        var text = _time.ToDateTimeUnspecified().ToString(format, CultureInfo.InvariantCulture);
        return _isUniversal ? text + "Z" : text;
    }

    private static Moment? ParseIso(string iso)
    {
        if (TimePeriod.TryParse(iso, out var period))
            return EndOf(period.LastDay);

        var culture = CultureInfo.InvariantCulture;
        if (DateTime.TryParseExact(iso, ClockFormats, culture, DateTimeStyles.None, out var local))
            return Local(LocalDateTime.FromDateTime(local));

        if (DateTimeOffset.TryParseExact(iso, OffsetFormats, culture, DateTimeStyles.AssumeUniversal, out var exact))
            return At(Instant.FromDateTimeOffset(exact));

        return null;
    }
}
