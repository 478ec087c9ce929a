using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.MixedFrequency;

/// <summary>
/// Bridge equations: each indicator is extended by its own autoregression, aggregated to the target's periods, and
/// regressed on in the same period.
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
        var kept = KeptBridges(task);
        var forecast = task.Get(Joint) ? JointFit(task, kept).Forecast : kept.Average(bridge => bridge.Fit.Forecast);
        return ForecastResult.Of(forecast);
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var kept = KeptBridges(task);
        return [task.Get(Joint) ? JointFit(task, kept).Contributions() : EquationsTable(kept)];
    }

    public override IEnumerable<Predictor> Predictors(ForecastTask task) =>
        RankCandidates(task).Select(candidate => candidate.Indicator.Predictor);

    private static Table EquationsTable(Bridge[] kept)
    {
        var rows = new List<object?[]>();
        foreach (var (series, column, fit, rSquared) in kept)
        {
            var contribution = fit.Forecast / kept.Length;
            rows.Add([series, rSquared, fit.Coefficients[^1], column.Values.Span[^1], fit.Forecast, contribution]);
        }

        Sentence source = $"the mean of {kept.Length} bridge equations";
        return new("equations", ["series", "r_squared", "coefficient", "value", "forecast", "contribution"], rows)
        {
            Title = $"What drove the forecast ({source})",
        };
    }

    private static DirectFit JointFit(ForecastTask task, Bridge[] kept) =>
        new(DesignWith(task, kept.Select(bridge => bridge.Column)));

    private static Design DesignWith(ForecastTask task, IEnumerable<Regressor> indicators)
    {
        var targetLags = task.Sample.Regressors(new DesignShape(task.Get(Lags)));
        return new Design(task.Sample.Y, task.Steps, [.. targetLags, .. indicators]);
    }

    private static Bridge[] KeptBridges(ForecastTask task)
    {
        var candidates = RankCandidates(task);
        var used = Indicators.Used(candidates.ConvertAll(candidate => candidate.Indicator));
        return [.. candidates.Take(used.Count).Select(candidate => candidate.Bridge!)];
    }

    /// <summary>Every predictor, best fit first.</summary>
    private static List<BridgeCandidate> RankCandidates(ForecastTask task)
    {
        var indicators = Indicators.Of(task.Sample.RequireOwnPeriods(), Frequency.Monthly, task.Period.Frequency);
        var candidates = indicators.Select(indicator => TryBridge(task, indicator));
        var ranked = candidates.OrderByDescending(candidate => candidate.Bridge?.RSquared).ToList();
        for (var rank = task.Get(Keep); rank < ranked.Count; rank++)
        {
            var (indicator, bridge) = ranked[rank];
            ranked[rank] = new(indicator.LeftOut($"{rank} others fit better"), bridge);
        }

        return ranked;
    }

    private static BridgeCandidate TryBridge(ForecastTask task, RaggedSeries offered)
    {
        var staleness = RaggedEdge.Staleness(offered.Values, task.Sample.History.LastWithValue!.Value);
        var indicator = offered.LeftOut(staleness);
        if (!indicator.IsUsed)
            return new(indicator, null);

        try
        {
            return new(indicator, FitBridge(task, indicator));
        }
        catch (RefusalException refusal)
        {
            return new(indicator.LeftOut($"its equation cannot be fitted: {refusal.Refusal.Cause.TrimEnd('.')}"), null);
        }
    }

    private static Bridge FitBridge(ForecastTask task, RaggedSeries indicator)
    {
        var aggregated = Aggregate(task, indicator.Values);
        var column = new Regressor(RegressorKind.Predictor, indicator.Series.ToString(), aggregated);
        var design = DesignWith(task, [column]);

        // A short history would win the ranking by chance.
        var targetRows = DesignWith(task, []).Rows.Length;
        design.RequireRows(Math.Max(targetRows / 2, task.Get(Lags) + 8));

        var fit = new DirectFit(design);
        var totalSquares = Math.Max(Vectors.SumOfSquares(Vectors.Centre(design.Y)), double.Epsilon);
        var rSquared = 1 - Vectors.SumOfSquares(fit.Residuals) / totalSquares;
        return new(indicator.Series, column, fit, rSquared);
    }

    /// <summary>For each row of the sample, the indicator in the period that the row forecasts.</summary>
    private static double[] Aggregate(ForecastTask task, Observations values)
    {
        // How many values the indicator has once it reaches the end of the period to forecast.
        var length = TimePeriod.Containing(task.Period.LastDay, values.Frequency).Index - values.Start + 1;
        var extended = Extend(values, task.Get(IndicatorLags), length);
        var valuesPerRow = values.Frequency.PerYear() / task.Period.Frequency.PerYear();
        var weights = AggregationWeights(task.Get(Weights), valuesPerRow);
        var totalWeight = Vectors.Sum(weights);

        var column = new double[task.Sample.Y.Length];
        for (var row = 0; row < column.Length; row++)
        {
            var rowsBack = column.Length - 1 - row;
            var first = length - weights.Length - rowsBack * valuesPerRow;
            column[row] =
                first < 0 ? double.NaN : Vectors.Dot(weights, extended.AsSpan(first, weights.Length)) / totalWeight;
        }

        return column;
    }

    private static double[] AggregationWeights(Weighting weighting, int valuesPerRow)
    {
        if (weighting == Weighting.Mean)
            return [.. Enumerable.Repeat(1.0, valuesPerRow)];

        var offsetsFromPeak = Enumerable.Range(1 - valuesPerRow, 2 * valuesPerRow - 1);
        return [.. offsetsFromPeak.Select(offset => (double)valuesPerRow - Math.Abs(offset))];
    }

    /// <summary>
    /// The values, with each gap and the periods up to <paramref name="length"/> forecast from those before.
    /// </summary>
    private static double[] Extend(Observations values, int lags, int length)
    {
        var indexes = Enumerable.Range(values.Start, Math.Max(length, values.Cells.Length));
        double[] extended = [.. indexes.Select(values.CellAt)];

        var lastComplete = Enumerable.Range(0, extended.Length).LastOrDefault(t => IsKnown(t - lags, t + 1));
        var known = extended[..(lastComplete + 1)];
        var ownLags = new Regressor(RegressorKind.Predictor, "The indicator", known).Lags(lags);
        var coefficients = new DirectFit(new Design(known, steps: 1, ownLags)).Coefficients;

        for (var t = Array.FindIndex(extended, double.IsFinite); t < extended.Length; t++)
        {
            if (!double.IsNaN(extended[t]) || !IsKnown(t - lags, t))
                continue;

            var fromLags = Enumerable.Range(1, lags).Sum(lag => coefficients[lag] * extended[t - lag]);
            extended[t] = coefficients[0] + fromLags;
        }

        return extended;

        bool IsKnown(int start, int end) =>
            start >= 0 && Array.FindIndex(extended, start, end - start, double.IsNaN) < 0;
    }

    private sealed record Bridge(SeriesId Series, Regressor Column, DirectFit Fit, double RSquared);

    /// <param name="Bridge">Null where the indicator has no equation.</param>
    private sealed record BridgeCandidate(RaggedSeries Indicator, Bridge? Bridge);
}
