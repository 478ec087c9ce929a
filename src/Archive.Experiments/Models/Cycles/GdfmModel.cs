using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Analyses.Panels;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Cycles;

/// <summary>
/// Forecasts the target's common component by the one-sided generalised dynamic factor model. What is the target's own is forecast at its mean.
/// </summary>
internal sealed class GdfmModel : Forecaster
{
    public override string Kind => "gdfm";

    public override string Summary =>
        "One-sided generalised dynamic factor model of Forni, Hallin, Lippi and Reichlin.";

    public override IReadOnlyList<Setting> Settings => [.. FactorSettings.All];

    public override ForecastResult Forecast(ForecastTask task)
    {
        var (mean, terms) = Terms(task);
        return ForecastResult.Of(mean + Vectors.Sum(terms));
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var (mean, terms) = Terms(task);
        var rows = SeriesOf(task)
            .Zip(terms)
            .OrderByDescending(term => Math.Abs(term.Second))
            .Select(term => new object?[] { term.First, term.Second });
        return
        [
            new(
                "contributions",
                ["term", "contribution"],
                [
                    ["mean", mean],
                    .. rows,
                ]
            )
            {
                Title = "What each series' newest value adds to the forecast",
            },
        ];
    }

    private static SeriesId[] SeriesOf(ForecastTask task) =>
        [
            task.Sample.Target.Series,
            .. task.Sample.Panel.RequirePredictors().Predictors.Select(predictor => predictor.Series),
        ];

    private static (double Mean, double[] Terms) Terms(ForecastTask task)
    {
        var fitted = task.AcrossHorizons.Once(nameof(GdfmModel), () => Failures.Naming(SeriesOf(task), () =>
            {
                var mean = Vectors.Mean(Array.FindAll(task.Sample.Y, double.IsFinite));
                var target = Matrix.FromColumns(
                    Array.ConvertAll(task.Sample.Y, value => double.IsNaN(value) ? mean : value)
                );
                return FactorSettings.Fit(
                    task.Settings,
                    Matrix.SideBySide(target, task.Sample.Panel.Values),
                    task.Seed
                );
            }));
        var panel = fitted.Model.Panel;
        return (
            panel.Means[0],
            [
                .. fitted
                    .OneSided.Weights(0, task.Steps)
                    .Zip(panel.Values.Row(panel.Values.Rows - 1), (weight, value) => panel.Scales[0] * weight * value),
            ]
        );
    }
}
