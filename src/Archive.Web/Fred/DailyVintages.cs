using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using NodaTime;

namespace Archive.Web.Fred;

/// <summary>A series as FRED would have it: one vintage a day, the day's last, on the clock of the series' dataset.</summary>
internal sealed class DailyVintages(InformationSet data, SeriesId series)
{
    // How many days later FRED's codes for weeks would have to end to end on a Friday, as the archive's weeks do.
    private static readonly Dictionary<string, int> DaysToFriday = new()
    {
        ["wef"] = 0,
        ["weth"] = 1,
        ["wew"] = 2,
        ["wetu"] = 3,
        ["wem"] = 4,
        ["wesu"] = 5,
        ["wesa"] = 6,
    };

    private Shape _shape = Shape.AsPublished;
    private int _shift;

    public static string[] FrequencyCodes { get; } = ["d", "w", "m", "q", "sa", "a", .. DaysToFriday.Keys];

    public DateTimeZone Zone { get; } = data.ZoneOf(series.Dataset);

    /// <summary>The days on which something was added, changed or withdrawn, oldest first.</summary>
    public IReadOnlyList<LocalDate> Days =>
        field ??= [
            .. data.Vintages(series)
                .Where(vintage => vintage.Changes.Count > 0)
                .Select(vintage => vintage.Published.InZone(Zone).Date)
                .Distinct(),
        ];

    /// <summary>The same vintages in other units, or at the frequency with one of <see cref="FrequencyCodes"/>.</summary>
    public DailyVintages Shaped(string units, string? frequency, string? aggregation) =>
        new(data, series)
        {
            _shape = Shape.Of(
                units,
                frequency is not null && DaysToFriday.ContainsKey(frequency) ? "w" : frequency,
                aggregation
            ),
            _shift =
                frequency is not null && data.FrequencyOf(series) == Frequency.Daily
                    ? DaysToFriday.GetValueOrDefault(frequency)
                    : 0,
        };

    /// <summary>The cells at the end of that day; none before the first vintage.</summary>
    public Observations On(LocalDate day)
    {
        var known = data.AsOf(Moment.EndOf(day), series.Dataset);
        return known.Find(series) is not { } cells
            ? Observations.Empty(_shape.Frequency ?? data.FrequencyOf(series)!.Value)
            : Moved(_shape.Apply(Moved(cells, _shift), known, series), -_shift);
    }

    /// <summary>The window's first day, and each later day in it that has a vintage.</summary>
    public IEnumerable<LocalDate> DaysOf(Window window) =>
        window.Start == window.End
            ? [window.Start]
            : Days.Where(day => day > window.Start && day <= window.End).Prepend(window.Start);

    private static Observations Moved(Observations cells, int days) =>
        days == 0 ? cells : Observations.Adopt(cells.Frequency, cells.Start + days, cells.Cells.ToArray());
}
