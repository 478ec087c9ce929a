using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models;

internal sealed class Autoregression : Forecaster
{
    private static readonly Setting<int?> Lags = Setting.OptionalInteger(
        "lags",
        0,
        400,
        "Values of the target, from the newest back; without it BIC chooses."
    );
    private static readonly Setting<int> MaxLags = Setting.Integer(
        "max_lags",
        4,
        1,
        400,
        "The most lags that BIC may choose."
    );

    public override string Kind => "ar";

    public override string Summary => "Direct autoregression, of a fixed order or one chosen by BIC.";

    public override IReadOnlyList<Setting> Settings => [Lags, MaxLags];

    public override ForecastResult Forecast(ForecastTask task) => ForecastResult.Of(Fit(task).Forecast);

    public override IReadOnlyList<Table> Explain(ForecastTask task) => [Fit(task).Contributions()];

    protected override void Check(SettingValues settings)
    {
        if (settings.Has(Lags) && settings.Has(MaxLags))
            throw settings.Refuse(
                MaxLags,
                "'lags' fixes the order, so 'max_lags' would do nothing.",
                "Keep one of them."
            );
    }

    private static DirectFit Fit(ForecastTask task)
    {
        var order = task.Get(Lags) ?? ChooseOrderByBic(task);
        return new DirectFit(task.Design(new DesignShape(order)));
    }

    /// <summary>Every order is judged on the rows that the longest can use.</summary>
    private static int ChooseOrderByBic(ForecastTask task)
    {
        var longest = task.Design(new DesignShape(task.Get(MaxLags)));
        var commonTarget = longest.TargetOnOwnRows(task.Sample.Y, task.Steps);
        return Enumerable.Range(0, longest.Columns.Count + 1).MinBy(BicOf);

        double BicOf(int order)
        {
            var design = new Design(commonTarget, task.Steps, longest.Columns.Take(order));
            return new DirectFit(design).Bic;
        }
    }
}
