using Archive.Core;
using NodaTime;

namespace Archive.Experiments.Transformations;

internal enum Aggregation { Avg, Sum, Eop }

/// <summary>
/// Converts to a lower frequency by FRED's rules: a week belongs to the period that holds its date, gaps inside the series are skipped,
/// and the first and last results are missing unless nearly all their inputs are there. Weeks made from days end on Friday.
/// </summary>
internal static class FrequencyConversion
{
    private static readonly string[] Words = ["avg", "sum", "eop"];

    /// <exception cref="RefusalException">The text is not avg, sum or eop.</exception>
    public static Aggregation ParseAggregation(string text) => Array.IndexOf(Words, text) is var at and >= 0 ? (Aggregation)at
        : throw new RefusalException("aggregation.unknown", $"'{text}' is not a way to aggregate.", Spelling.Suggest(text, Words));

    /// <param name="soFar">True gives the last period what there is of it, such as the month to date.</param>
    /// <exception cref="RefusalException">The frequency asked for is higher than the series' own.</exception>
    public static Observations Convert(Observations series, Frequency frequency, Aggregation aggregation = Aggregation.Avg, bool soFar = false)
    {
        if (frequency == series.Frequency)
            return series;
        if (frequency < series.Frequency)
        {
            throw new RefusalException("frequency.higher", $"The series is {series.Frequency.Name()}, and cannot be aggregated to {frequency.Name()}.",
                "Ask for a lower frequency, or use 'archive analyze disaggregate'.");
        }
        var groups = series.Rows().GroupBy(row => Holding(row.Period, frequency), row => row.Value)
            .Select(group => (Period: group.Key, Values: group.Where(double.IsFinite).ToArray())).ToList();
        var (first, last) = (groups.FindIndex(group => group.Values.Length > 0), groups.FindLastIndex(group => group.Values.Length > 0));
        var result = new ObservationsBuilder(frequency);
        foreach (var (index, (period, values)) in groups.Index())
        {
            var needed = (index == last ? !soFar : index == first) ? Enough(series.Frequency, frequency) : 1;
            result.TrySet(period, values.Length < needed ? double.NaN : Aggregate(values, aggregation));
        }
        return result.Build();
    }

    private static double Aggregate(double[] values, Aggregation aggregation) =>
        aggregation == Aggregation.Eop ? values[^1] : values.Aggregate((sum, value) => sum + value) / (aggregation == Aggregation.Avg ? values.Length : 1);

    private static TimePeriod Holding(TimePeriod period, Frequency frequency) =>
        TimePeriod.Containing(frequency == Frequency.Weekly ? period.FirstDay.With(DateAdjusters.NextOrSame(IsoDayOfWeek.Friday)) : period.FirstDay, frequency);

    private static int Enough(Frequency from, Frequency to) => (from, to) switch
    {
        (Frequency.Daily, _) => 208 / to.PerYear(),
        (Frequency.Weekly, Frequency.Monthly) => 3,
        (Frequency.Weekly, Frequency.Annual) => 39,
        (Frequency.Weekly, _) => 40 / to.PerYear(),
        _ => from.PerYear() / to.PerYear(),
    };
}
