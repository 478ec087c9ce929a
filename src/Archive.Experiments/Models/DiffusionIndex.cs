using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models;

internal sealed class DiffusionIndex : Forecaster
{
    private static readonly Setting<int> Lags = Setting.Integer("lags", 4, 0, 400, "Values of the target, from the newest back.");
    private static readonly Setting<int> Factors = Setting.Integer("factors", 4, 1, 100, "Principal components of the predictors.");

    public override string Kind => "di";

    public override string Summary => "Diffusion index: the target on its lags and the predictors' principal components.";

    public override IReadOnlyList<Setting> Settings => [Lags, Factors];

    public override ForecastResult Forecast(ForecastTask task) => ForecastResult.Of(Fit(task).Forecast);

    public override IReadOnlyList<Table> Explain(ForecastTask task) => [Fit(task).Contributions()];

    private static DirectFit Fit(ForecastTask task) => new(task.Design(new DesignShape(task.Get(Lags), task.Get(Factors))));
}
