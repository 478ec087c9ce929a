using Archive.Core;

namespace Archive.Experiments.Scoring;

/// <summary>What is forecast. Forecasts are compared only with others of the same quantity.</summary>
internal sealed record Quantity(string Target, string Transform, Frequency Frequency)
{
    public static Quantity Of(ForecastRecorded forecast)
    {
        var isUntransformed = forecast.Transform is "lin" or "1";
        return new Quantity(forecast.Target, isUntransformed ? "" : forecast.Transform, forecast.Period.Frequency);
    }

    public override string ToString() => Transform == "" ? Target : $"{Target} ({Transform})";
}
