using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.MixedFrequency;

/// <summary>
/// Bridge equations: each indicator is extended by its own autoregression, aggregated to the target's periods, and regressed on in the same period.
/// </summary>
internal sealed class BridgeModel : Forecaster
{
    private static readonly Setting<int> Lags = Setting.Integer(
        "lags",
        1,
        0,
        24,
        "Values of the target, from the newest back."
    );
    private static readonly Setting<int> IndicatorLags = Setting.Integer(
        "indicator_lags",
        3,
        0,
        24,
        "The order of the autoregression that extends each indicator."
    );
    private static readonly Setting<int> Keep = Setting.Integer(
        "keep",
        10,
        1,
        10_000,
        "How many indicators to use: those whose own equations fit best."
    );
    private static readonly Setting<bool> Joint = Setting.Flag(
        "joint",
        false,
        "True puts the kept indicators in one equation; false averages one equation for each."
    );
    private static readonly Setting<Weighting> Weights = Setting.Choice(
        "weights",
        new(("triangle", Weighting.Triangle), ("mean", Weighting.Mean)),
        Weighting.Triangle,
        "From months to a quarter: 1, 2, 3, 2, 1 over five months, which suits growth rates, or the mean of three."
    );

    private enum Weighting
    {
        Triangle,
        Mean,
    }

    public override string Kind => "bridge";

    public override string Summary =>
        "Bridge equations: the target on indicators of the same period, whose missing months are forecast.";

    public override IReadOnlyList<Setting> Settings => [Lags, IndicatorLags, Keep, Joint, Weights];

    public override ForecastResult Forecast(ForecastTask task)
    {
        var kept = Kept(task);
        return ForecastResult.Of(
            task.Get(Joint) ? JointFit(task, kept).Forecast : kept.Average(bridge => bridge.Fit.Forecast)
        );
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var kept = Kept(task);
        return task.Get(Joint)
            ? [JointFit(task, kept).Contributions()]
            :
            [
                new(
                    "equations",
                    ["series", "r_squared", "coefficient", "value", "forecast", "contribution"],
                    [
                        .. kept.Select(bridge =>
                            new object?[]
                            {
                                bridge.Series,
                                bridge.RSquared,
                                bridge.Fit.Coefficients[^1],
                                bridge.Column.Values.Span[^1],
                                bridge.Fit.Forecast,
                                bridge.Fit.Forecast / kept.Length,
                            }
                        ),
                    ]
                )
                {
                    Title = $"What drove the forecast (the mean of {kept.Length} bridge equations)",
                },
            ];
    }

    public override IEnumerable<Predictor> Predictors(ForecastTask task) =>
        Candidates(task).Select(candidate => candidate.Indicator.Predictor);

    private static DirectFit JointFit(ForecastTask task, Bridge[] kept) =>
        new(DesignOf(task, kept.Select(bridge => bridge.Column)));

    private static Design DesignOf(ForecastTask task, IEnumerable<Regressor> columns) =>
        new(task.Sample.Y, task.Steps, [.. task.Sample.Regressors(new(task.Get(Lags))), .. columns]);

    private static Bridge[] Kept(ForecastTask task)
    {
        var candidates = Candidates(task);
        var used = Indicators.Used([.. candidates.Select(candidate => candidate.Indicator)]);
        return [.. candidates.Take(used.Count).Select(candidate => candidate.Bridge!)];
    }

    /// <summary>Every predictor, best fit first.</summary>
    private static (RaggedSeries Indicator, Bridge? Bridge)[] Candidates(ForecastTask task) =>
        [
            .. Indicators
                .Of(task.Sample.RequireOwnPeriods(), Frequency.Monthly, task.Period.Frequency)
                .Select(indicator => Try(task, indicator))
                .OrderByDescending(each => each.Bridge?.RSquared)
                .Select(
                    (each, rank) =>
                        (
                            each.Indicator.LeftOut(rank < task.Get(Keep) ? null : $"{rank} others fit better"),
                            each.Bridge
                        )
                ),
        ];

    private static (RaggedSeries Indicator, Bridge? Bridge) Try(ForecastTask task, RaggedSeries indicator)
    {
        indicator = indicator.LeftOut(RaggedEdge.Staleness(indicator.Values, task.Sample.History.LastWithValue!.Value));
        if (!indicator.IsUsed)
            return (indicator, null);
        try
        {
            var column = new Regressor(
                RegressorKind.Predictor,
                indicator.Series.ToString(),
                Aggregated(task, indicator.Values)
            );
            // A short history would win the ranking by chance.
            var design = DesignOf(task, [column])
                .RequireRows(Math.Max(DesignOf(task, []).Rows.Length / 2, task.Get(Lags) + 8));
            var fit = new DirectFit(design);
            var unexplained =
                Vectors.SumOfSquares(fit.Residuals)
                / Math.Max(Vectors.SumOfSquares(Vectors.Centre(design.Y)), double.Epsilon);
            return (indicator, new(indicator.Series, column, fit, 1 - unexplained));
        }
        catch (RefusalException refusal)
        {
            return (indicator.LeftOut($"its equation cannot be fitted: {refusal.Refusal.Cause.TrimEnd('.')}"), null);
        }
    }

    /// <summary>For each row of the sample, the indicator in the period that the row forecasts.</summary>
    private static double[] Aggregated(ForecastTask task, Observations values)
    {
        int End(TimePeriod period) => TimePeriod.Containing(period.LastDay, values.Frequency).Index - values.Start;
        var extended = Extended(values, task.Get(IndicatorLags), End(task.Period) + 1);
        var within = values.Frequency.PerYear() / task.Period.Frequency.PerYear();
        double[] weights =
            task.Get(Weights) == Weighting.Mean
                ? [.. Enumerable.Repeat(1.0, within)]
                : [.. Enumerable.Range(1 - within, 2 * within - 1).Select(lag => (double)within - Math.Abs(lag))];
        return
        [
            .. task
                .Sample.Y.Select(
                    (_, row) => End(task.Period) + 1 - weights.Length - (task.Sample.Y.Length - 1 - row) * within
                )
                .Select(first =>
                    first < 0
                        ? double.NaN
                        : Vectors.Dot(weights, extended.AsSpan(first, weights.Length)) / Vectors.Sum(weights)
                ),
        ];
    }

    /// <summary>The values, with each gap and the periods up to <paramref name="length"/> forecast from those before.</summary>
    private static double[] Extended(Observations values, int lags, int length)
    {
        double[] extended =
        [
            .. Enumerable.Range(values.Start, Math.Max(length, values.Cells.Length)).Select(values.CellAt),
        ];
        bool IsKnown(int from, int to) => from >= 0 && Array.FindIndex(extended, from, to - from, double.IsNaN) < 0;
        var known = extended[..(Enumerable.Range(0, extended.Length).LastOrDefault(t => IsKnown(t - lags, t + 1)) + 1)];
        var coefficients = new DirectFit(
            new(known, 1, new Regressor(RegressorKind.Predictor, "The indicator", known).Lags(lags))
        ).Coefficients;
        for (var t = Array.FindIndex(extended, double.IsFinite); t < extended.Length; t++)
        {
            if (double.IsNaN(extended[t]) && IsKnown(t - lags, t))
                extended[t] =
                    coefficients[0] + Enumerable.Range(1, lags).Sum(lag => coefficients[lag] * extended[t - lag]);
        }
        return extended;
    }

    private sealed record Bridge(SeriesId Series, Regressor Column, DirectFit Fit, double RSquared);
}
