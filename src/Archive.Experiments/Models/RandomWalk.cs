using Archive.Core;
using Archive.Experiments.Forecasting;

namespace Archive.Experiments.Models;

internal sealed class RandomWalk : Forecaster
{
    public override string Kind => "rw";

    public override string Summary => "Random walk: the target's last value.";

    public override ForecastResult Forecast(ForecastTask task) => ForecastResult.Of(task.Sample.Y[^1]);
}
