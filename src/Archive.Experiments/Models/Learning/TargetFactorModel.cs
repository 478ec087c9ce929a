using Archive.Core;
using Archive.Econometrics.Factors;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Learning;

/// <summary>Bai and Ng's (2008) targeted predictors: a diffusion index from only the series that help to forecast the target beside its own lags.</summary>
internal sealed class TargetFactorModel : Forecaster
{
    private static readonly Setting<int> Lags = Setting.Integer(
        "lags",
        4,
        1,
        400,
        "Values of the target and each factor, from the newest back."
    );
    private static readonly Setting<int> MaxFactors = Setting.Integer(
        "max_factors",
        4,
        1,
        100,
        "The most factors that BIC may choose."
    );

    public override string Kind => "target-factor";

    public override string Summary =>
        "A diffusion index from only the predictors that pass a t test for this target and horizon.";

    public override IReadOnlyList<Setting> Settings => [Lags, MaxFactors, CommonSettings.Threshold];

    public override ForecastResult Forecast(ForecastTask task) =>
        ForecastResult.Of(Fit(task, Statistics(task)).Forecast);

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var statistics = Statistics(task);
        var predictors = task.Sample.Regressors(new DesignShape(0, PredictorLags: 1)).ToList();
        var kept = Array.ConvertAll(statistics, statistic => Passes(task, statistic) ? 1.0 : 0);
        return
        [
            Fit(task, statistics).Contributions(),
            .. Drivers.Totals("selection", "Predictors kept", predictors, ("selected", kept)),
        ];
    }

    private static bool Passes(ForecastTask task, double statistic) =>
        Math.Abs(statistic) > task.Get(CommonSettings.Threshold);

    /// <summary>Each predictor's t statistic in a regression with the target's lags.</summary>
    private static double[] Statistics(ForecastTask task)
    {
        var lags = task.Get(Lags);
        var design = task.Design(new DesignShape(lags, PredictorLags: 1)).RequireRows(lags + 3);
        var regression = Autoregression(design, lags, lags + 1);
        return Array.ConvertAll(design.ColumnsOf(RegressorKind.Predictor), column =>
        {
            regression.KeepFirst(1 + lags);
            regression.Add(design.X.Column(column));
            return regression.LastTStatistic;
        });
    }

    /// <summary>With no predictor kept, or no rows to spare for a factor, this is the autoregression.</summary>
    private static DirectFit Fit(ForecastTask task, double[] statistics)
    {
        var lags = task.Get(Lags);
        var kept = task.Sample.Panel.Values.SelectColumns([
            .. Enumerable.Range(0, statistics.Length).Where(column => Passes(task, statistics[column])),
        ]);
        var scores =
            kept.Columns == 0
                ? kept
                : PrincipalComponents.Of(new Standardised(kept, rescale: false), task.Get(MaxFactors)).Scores;
        var widest = LearningProblem.Of(
            new Design(
                task.Sample.Y,
                task.Steps,
                [
                    .. task.Sample.Regressors(new DesignShape(lags)),
                    .. Sample.Factors(scores).SelectMany(factor => factor.Lags(lags)),
                ]
            )
        );

        var regression = Autoregression(widest.Design, lags, widest.Data.Columns);
        var leastBic = double.PositiveInfinity;
        var columns = lags;
        foreach (var factor in widest.Variables.Skip(1).TakeWhile(factor => 2 * (factor[^1] + 1) <= widest.Data.Rows))
        {
            foreach (var column in factor)
                regression.Add(widest.Design.X.Column(column));
            if (widest.Data.Bic(regression.ResidualSquares, regression.Rank) is var bic && bic < leastBic)
            {
                leastBic = bic;
                columns = factor[^1] + 1;
            }
        }
        return new DirectFit(new Design(task.Sample.Y, task.Steps, widest.Design.Columns.Take(columns)));
    }

    private static GrowingRegression Autoregression(Design design, int lags, int mostColumns)
    {
        var regression = new GrowingRegression(design.Y, mostColumns);
        for (var lag = 0; lag < lags; lag++)
            regression.Add(design.X.Column(lag));
        return regression;
    }
}
