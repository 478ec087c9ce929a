using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models;

/// <summary>
/// Puts a survey or a preview that the archive holds as a series beside the models, on the same days and with the same
/// knowledge.
/// </summary>
internal sealed class Indicator : Forecaster
{
    private static readonly Setting<string?> Series = Setting.Series(
        "series",
        "The series whose value is the forecast; without it, the first predictor."
    );
    private static readonly Setting<bool> Carry = Setting.Flag(
        "carry",
        true,
        "Where the series has no value for the period, true takes its latest before it, and false makes no forecast."
    );
    private static readonly Setting<int> Lag = Setting.Integer(
        "lag",
        0,
        0,
        400,
        "Takes the value this many periods earlier, for a series dated by when it was surveyed."
    );

    public override string Kind => "indicator";

    public override string Summary => "Another series' published value for the period, such as a survey's median.";

    public override IReadOnlyList<Setting> Settings => [Series, Carry, Lag];

    public override ForecastResult Forecast(ForecastTask task)
    {
        var series = SeriesOf(task);
        var period = task.Period.Plus(-task.Get(Lag));
        TimePeriod? earliest = task.Get(Carry) ? null : period;
        var values = task.Data.Find(series)!.Between(earliest, period);
        if (values.LastWithValue is not { } latest)
            throw new RefusalException(
                "sample.gap",
                $"{series} had no value for {period} by then.",
                "Choose another series or horizon."
            );

        return ForecastResult.Of(values[latest]);
    }

    private static SeriesId SeriesOf(ForecastTask task)
    {
        if (task.Get(Series) is { } name)
            return task.Data.Resolve(name);

        var predictors = task.Sample.Predictors;
        if (predictors.Count == 0)
            throw new RefusalException(
                "sample.no_predictors",
                "There is no series to take the forecast from.",
                "Add series = \"NAME\" to the model."
            );

        return predictors[0];
    }
}
