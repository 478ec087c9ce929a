using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Indexes;

/// <summary>Stock and Watson's diffusion index, in all the forms that Ferreira and Castelar try.</summary>
internal sealed class DiffusionIndex : Forecaster
{
    private static readonly IndexForm Form = new(lags: 4, factors: 4);

    public override string Kind => "di";

    public override string Summary =>
        "Diffusion index: the target on its lags and the predictors' principal components.";

    public override IReadOnlyList<Setting> Settings => Form.Settings;

    public override ForecastResult Forecast(ForecastTask task) => ForecastResult.Of(Fit(task).Forecast);

    public override IReadOnlyList<Table> Explain(ForecastTask task) => [Fit(task).Contributions()];

    private static DirectFit Fit(ForecastTask task) => new(Form.Design(task));
}
