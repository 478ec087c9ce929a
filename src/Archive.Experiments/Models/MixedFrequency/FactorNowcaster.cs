using Archive.Core;
using Archive.Econometrics.Distributions;
using Archive.Experiments.Analyses.Factors;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.MixedFrequency;

/// <summary>Bańbura and Modugno's dynamic factor model as a forecaster, refitted at each origin.</summary>
internal sealed class FactorNowcaster : Forecaster
{
    public override string Kind => "dfm";

    public override string Summary =>
        "Dynamic factor model of monthly and quarterly series with any gaps; with a density, and news.";

    public override IReadOnlyList<Setting> Settings => [.. DfmSettings.All, ErrorQuantiles.Levels];

    public override ForecastResult Forecast(ForecastTask task)
    {
        var (mean, variance, _) = Nowcast(task).Projection;
        var levels = task.Get(ErrorQuantiles.Levels).Distinct().Order();
        var quantiles = levels.Select(level => new Quantile(
            level,
            mean + Math.Sqrt(variance) * Normal.Quantile(level)
        ));
        return new(mean, [.. quantiles], null);
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var nowcast = Nowcast(task);
        var loadings = nowcast.Fitted.Loadings() with { Notes = [nowcast.Fitted.Note] };
        return [NowcastTables.Contributions(nowcast), loadings];
    }

    public override IReadOnlyList<Table> News(ForecastTask before, ForecastTask now) =>
        NowcastTables.Change(Nowcast(before), Nowcast(now), now.Sample);

    public override IEnumerable<Predictor> Predictors(ForecastTask task) =>
        Indicators.Offered(task.Sample).Select(indicator => indicator.Predictor);

    private static Nowcast Nowcast(ForecastTask task)
    {
        var fitted = task.AcrossHorizons.Once(nameof(FactorNowcaster), () =>
            DfmSettings.Fit(task.Settings, Indicators.PanelOf(task.Sample), task.Data)
        );
        var row = fitted.Panel.RowOf(task.Period);
        var columns = fitted.Panel.Columns(Math.Max(fitted.Panel.Length, row + 1));
        var projection = fitted.Model.Smooth(columns).Project(0, row);
        var contributions = Econometrics.DynamicFactors.News.Contributions(fitted.Model, columns, projection);
        return new(task.Period, fitted, projection, contributions);
    }
}
