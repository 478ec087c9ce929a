using Archive.Core;
using Archive.Queries.Contracts;
using NodaTime;

namespace Archive.UseCases.Fred;

/// <summary>Other units or a lower frequency, by FRED's codes.</summary>
internal sealed class FredShape
{
    // For each of FRED's kinds of week, the days from its end to a Friday, on which the archive's weeks end.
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

    private readonly Shape _shape;
    private readonly int _daysToFriday;

    /// <param name="frequency">One of <see cref="FrequencyCodes"/>, or null for the series' own.</param>
    public FredShape(string units, string? frequency, string? aggregation)
    {
        var isWeek = frequency is not null && DaysToFriday.TryGetValue(frequency, out _daysToFriday);

        // Some clients always send FRED's default aggregation, with or without a frequency.
        var isIdle = frequency is null && aggregation == "avg";
        _shape = Shape.Of(units, isWeek ? "w" : frequency, isIdle ? null : aggregation);
    }

    public static string[] FrequencyCodes { get; } = ["d", "w", "m", "q", "sa", "a", .. DaysToFriday.Keys];

    internal Observations Read(FredSeries series, LocalDate day) =>
        series.On(day, _shape, shift: series.Frequency == Frequency.Daily ? _daysToFriday : 0);
}
