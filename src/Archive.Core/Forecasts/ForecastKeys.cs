using NodaTime;

namespace Archive.Core;

/// <summary>What a forecast is filed under.</summary>
internal static class ForecastKeys
{
    extension(ForecastRecorded forecast)
    {
        /// <summary>What it answers. A later record of the same question replaces it.</summary>
        public (string Model, Instant Origin, string Target, TimePeriod Period) Question =>
            (forecast.Model, forecast.Origin, forecast.Target, forecast.Period);

        /// <summary>
        /// Null for a submitted forecast whose target the archive did not have, and which so has only a bare name.
        /// </summary>
        public string? Dataset => forecast.Target.Split('/', 2) is [var dataset, _] ? dataset : null;

        public DateTimeZone ZoneIn(InformationSet known) => known.ZoneOf(forecast.Dataset ?? "");
    }
}
