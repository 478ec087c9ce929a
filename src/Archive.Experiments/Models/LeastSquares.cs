using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models;

internal sealed class LeastSquares : Forecaster
{
    private static readonly Setting<int> Lags = Setting.Integer(
        "lags",
        1,
        0,
        400,
        "Values of the target, from the newest back."
    );
    private static readonly Setting<int> PredictorLags = Setting.Integer(
        "predictor_lags",
        1,
        1,
        400,
        "Values of each predictor, from the newest back."
    );

    public override string Kind => "ols";

    public override string Summary => "Direct regression on the target's lags and a few chosen predictors.";

    public override IReadOnlyList<Setting> Settings => [Lags, PredictorLags];

    public override ForecastResult Forecast(ForecastTask task) => ForecastResult.Of(Fit(task).Forecast);

    public override IReadOnlyList<Table> Explain(ForecastTask task) => [Fit(task).Contributions()];

    private static DirectFit Fit(ForecastTask task)
    {
        var shape = new DesignShape(task.Get(Lags), PredictorLags: task.Get(PredictorLags));
        return new DirectFit(task.Design(shape));
    }
}
