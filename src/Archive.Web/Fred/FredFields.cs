using System.Globalization;
using Archive.Core;
using Archive.UseCases.Fred;

namespace Archive.Web.Fred;

/// <summary>The use cases' results under FRED's names.</summary>
internal static class FredFields
{
    public static FredField[] Of(RealTimePeriod period) =>
        [new("realtime_start", period.Start), new("realtime_end", period.End)];

    public static FredField[] Of(FredObservation observation) =>
        [.. Of(observation.RealTime), new("date", observation.Date), new("value", observation.Value)];

    /// <summary>Attributes that the archive does not have are empty.</summary>
    public static FredField[] Of(FredSeriesInfo series)
    {
        var metadata = series.Metadata;
        var (frequency, shortFrequency) = NamesOf(series.Frequency);
        var units = metadata[Metadata.Units] ?? "";
        var adjustment = metadata["seasonal_adjustment"] ?? "";
        string?[] notes = [metadata["notes"], metadata[Metadata.Source], metadata[Metadata.Licence]];
        return
        [
            new("id", series.Id),
            .. Of(series.RealTime),
            new("title", series.Title),
            new("observation_start", series.FirstDay ?? RealTimePeriod.Always.Start),
            new("observation_end", series.LastDay ?? RealTimePeriod.Always.Start),
            new("frequency", frequency),
            new("frequency_short", shortFrequency),
            new("units", units),
            new("units_short", units),
            new("seasonal_adjustment", adjustment),
            new("seasonal_adjustment_short", adjustment),
            new("last_updated", series.Updated.ToString("yyyy-MM-dd HH:mm:ss'+00'", CultureInfo.InvariantCulture)),
            new("popularity", 0),
            new("notes", string.Join(' ', notes.OfType<string>())),
        ];
    }

    /// <summary>Null where there is no such field.</summary>
    public static object? ValueOf(this FredField[] fields, string name) =>
        Array.Find(fields, field => field.Name == name).Value;

    private static (string Name, string Short) NamesOf(Frequency frequency) =>
        frequency switch
        {
            Frequency.Daily => ("Daily", "D"),
            Frequency.Weekly => ("Weekly", "W"),
            Frequency.Monthly => ("Monthly", "M"),
            Frequency.Quarterly => ("Quarterly", "Q"),
            Frequency.Semiannual => ("Semiannual", "SA"),
            _ => ("Annual", "A"),
        };
}
