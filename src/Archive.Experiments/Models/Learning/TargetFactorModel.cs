using Archive.Core;
using Archive.Econometrics.Factors;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Learning;

/// <summary>
/// Bai and Ng's (2008) targeted predictors: a diffusion index from only the series that help to forecast the target
/// beside its own lags.
/// </summary>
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
        ForecastResult.Of(Fit(task, TStatistics(task)).Forecast);

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var statistics = TStatistics(task);
        var predictors = task.Sample.Regressors(new DesignShape(0, PredictorLags: 1)).ToList();
        var kept = Array.ConvertAll(statistics, statistic => Passes(task, statistic) ? 1.0 : 0);
        var totals = Drivers.Totals(
            "selection",
            ("Predictors kept, by series", "Predictors kept, by category"),
            predictors,
            new Drivers.Measure("selected", kept)
        );
        return [Fit(task, statistics).Contributions(), .. totals];
    }

    private static bool Passes(ForecastTask task, double statistic) =>
        Math.Abs(statistic) > task.Get(CommonSettings.Threshold);

    /// <summary>Each predictor's t statistic in a regression with the target's lags.</summary>
    private static double[] TStatistics(ForecastTask task)
    {
        var lags = task.Get(Lags);
        var design = task.Design(new DesignShape(lags, PredictorLags: 1)).RequireRows(lags + 3);
        var regression = RegressOnLags(design, lags, maxColumns: lags + 1);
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
        var scores = FactorsOfKept(task, statistics);
        var targetLags = task.Sample.Regressors(new DesignShape(lags));
        var factorLags = Sample.Factors(scores).SelectMany(factor => factor.Lags(lags));
        var widest = LearningProblem.Of(new Design(task.Sample.Y, task.Steps, [.. targetLags, .. factorLags]));

        var chosen = widest.Design.Columns.Take(ChooseColumnCountByBic(widest, lags));
        return new DirectFit(new Design(task.Sample.Y, task.Steps, chosen));
    }

    private static Matrix FactorsOfKept(ForecastTask task, double[] statistics)
    {
        var passing = Enumerable.Range(0, statistics.Length).Where(column => Passes(task, statistics[column]));
        var kept = task.Sample.Panel.Values.SelectColumns([.. passing]);
        if (kept.Columns == 0)
            return kept;

        return PrincipalComponents.Of(new Standardised(kept, rescale: false), task.Get(MaxFactors)).Scores;
    }

    /// <summary>Adds one factor at a time, with all its lags, while there are two rows for each column.</summary>
    private static int ChooseColumnCountByBic(LearningProblem widest, int lags)
    {
        var regression = RegressOnLags(widest.Design, lags, widest.Data.Columns);
        var bestBic = double.PositiveInfinity;
        var bestCount = lags;
        foreach (var factorColumns in widest.Variables.Skip(1))
        {
            var count = factorColumns[^1] + 1;
            if (2 * count > widest.Data.Rows)
                break;

            foreach (var column in factorColumns)
                regression.Add(widest.Design.X.Column(column));

            var bic = widest.Data.Bic(regression.ResidualSquares, regression.Rank);
            if (bic < bestBic)
            {
                bestBic = bic;
                bestCount = count;
            }
        }

        return bestCount;
    }

    private static GrowingRegression RegressOnLags(Design design, int lags, int maxColumns)
    {
        var regression = new GrowingRegression(design.Y, maxColumns);
        for (var lag = 0; lag < lags; lag++)
            regression.Add(design.X.Column(lag));

        return regression;
    }
}
