using NodaTime;

namespace Archive.Core;

/// <summary>Instants as the ledger stores them, and time zones by name.</summary>
internal static class Instants
{
    public static long ToMicroseconds(this Instant instant) => instant.ToUnixTimeTicks() / 10;

    public static Instant FromMicroseconds(long microseconds) => Instant.FromUnixTimeTicks(checked(microseconds * 10));

    public static Instant Truncated(this Instant instant) => FromMicroseconds(instant.ToMicroseconds());

    // UTC is answered first because loading the zone database costs a short command a tenth of its time.
    public static DateTimeZone Zone(string name) => name == "UTC" ? DateTimeZone.Utc : ZoneFromDatabase(name);

    private static DateTimeZone ZoneFromDatabase(string name)
    {
        var zones = DateTimeZoneProviders.Tzdb;
        if (zones.GetZoneOrNull(name) is { } zone)
            return zone;

        var mend = Spelling.Suggest(name, zones.Ids, "Use an IANA name such as America/Sao_Paulo.");
        throw new RefusalException("zone.unknown", $"'{name}' is not a time zone.", mend);
    }
}
