using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Analyses.Panels;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Cycles;

/// <summary>
/// Forecasts the target's common component by the one-sided generalised dynamic factor model. What is the target's own
/// is forecast at its mean.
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
        var largestFirst = SeriesOf(task).Zip(terms).OrderByDescending(term => Math.Abs(term.Second));

        var rows = new List<object?[]>();
        rows.Add(["mean", mean]);
        foreach (var (series, term) in largestFirst)
            rows.Add([series, term]);

        var table = new Table("contributions", ["term", "contribution"], rows)
        {
            Title = "What each series' newest value adds to the forecast",
        };
        return [table];
    }

    private static SeriesId[] SeriesOf(ForecastTask task)
    {
        var predictors = task.Sample.Panel.RequirePredictors().Predictors;
        return [task.Sample.Target.Series, .. predictors.Select(predictor => predictor.Series)];
    }

    /// <summary>The target's mean, and what each series adds to it.</summary>
    private static (double Mean, double[] Terms) Terms(ForecastTask task)
    {
        var fitted = task.AcrossHorizons.Once(nameof(GdfmModel), () =>
            EstimationFailures.WithSeriesNames(SeriesOf(task), () =>
                FactorSettings.Fit(task.Settings, ValuesOf(task.Sample), task.Seed)
            )
        );

        var panel = fitted.Model.Panel;
        var weights = fitted.OneSided.Weights(0, task.Steps);
        var newest = panel.Values.Row(panel.Values.Rows - 1);
        double[] terms = [.. weights.Zip(newest, (weight, value) => panel.Scales[0] * weight * value)];
        return (panel.Means[0], terms);
    }

    /// <summary>The target, with its mean in each gap, and then the predictors.</summary>
    private static Matrix ValuesOf(Sample sample)
    {
        var mean = Vectors.Mean(Array.FindAll(sample.Y, double.IsFinite));
        var target = Array.ConvertAll(sample.Y, value => double.IsNaN(value) ? mean : value);
        return Matrix.SideBySide(Matrix.FromColumns(target), sample.Panel.Values);
    }
}
