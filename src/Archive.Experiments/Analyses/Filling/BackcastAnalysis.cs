using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Analyses.Filling;

internal sealed class BackcastAnalysis : SeriesAnalysis
{
    private static readonly Setting<bool> Constant = Setting.Flag(
        "constant",
        false,
        "Adds a constant, which the paper's equation lacks."
    );
    private static readonly Setting<int> Discard = Setting.Integer(
        "discard",
        0,
        0,
        1200,
        "Filled periods to drop at the start, which lean on the starting value; the paper drops 12."
    );

    public override string Kind => "backcast";

    public override string Summary =>
        "Extends a short series over the span of longer ones, by maximum likelihood and the Kalman smoother.";

    public override string Takes => "Name the short series, then the long ones that explain it.";

    public override string Example => "PMS IAE_SERV --constant --discard 12";

    protected override IEnumerable<Setting> Own => [Constant, Discard];

    protected override (int, int) SeriesCount => (2, int.MaxValue);

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var published = Aligned.Within(task, task.Series[0]);
        var indicators = Aligned.Of([
            .. task
                .Series.Skip(1)
                .Select(series =>
                    (series, FrequencyConversion.AtMost(published.Frequency, Aligned.Within(task, series)))
                ),
        ]);
        var values = FrequencyConversion.AtMost(indicators.Frequency, published).At(indicators.Periods);
        var fit = Backcast.Of(
            values,
            Matrix.SideBySide(
                indicators.Independent().Values,
                DesignMatrix.Powers(values.Length, task.Get(Constant) ? 1 : 0)
            )
        );

        var width = Normal.Quantile(0.975);
        double[] Band(double side) =>
            [.. fit.Values.Zip(fit.Deviations, (value, deviation) => value + side * width * deviation)];
        var dropped = Math.Min(task.Get(Discard), Array.FindIndex(values, double.IsFinite));
        yield return Paths.Table(
            "backcast",
            $"{task.Series[0]} with its missing periods filled, and 95% bands",
            ["value", "lower", "upper", "published"],
            Paths.Rows(task.Series[0], indicators.Periods, fit.Values, Band(-1), Band(1), values).Skip(dropped)
        );

        object[] terms = ["own lag", .. indicators.Series.Cast<object>(), "constant"];
        yield return new(
            "coefficients",
            ["term", "value", "standard_error"],
            [
                .. fit.Coefficients.Select((value, at) => new object?[] { terms[at], value, fit.StandardErrors[at] }),
                ["shock deviation", fit.ShockDeviation, null],
            ]
        )
        {
            Title = "Each period on the period before",
        };
    }
}
