using Archive.Core;
using NodaTime;

namespace Archive.Experiments.Scoring;

/// <summary>
/// Whether a submitted forecast was in the archive when it claims to have been made. Ours need no such test, since they
/// replay.
/// </summary>
internal static class Timeliness
{
    /// <summary>
    /// True when it was received after the day of its origin, and any days of grace, had ended in the time zone of its
    /// target's dataset.
    /// </summary>
    public static bool IsLate(this Recorded<ForecastRecorded> record, InformationSet known, int graceDays = 0)
    {
        if (!record.Event.Provenance.IsSubmitted)
            return false;

        var zone = record.Event.ZoneIn(known);
        var originDay = record.Event.Origin.InZone(zone).Date;
        var receivedDay = record.RecordedAt.InZone(zone).Date;
        return Period.DaysBetween(originDay, receivedDay) > graceDays;
    }
}
