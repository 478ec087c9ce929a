using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Analyses.Filling;

internal sealed class DisaggregateAnalysis : SeriesAnalysis
{
    private static readonly Choices<Way> Ways = new(
        ("chow-lin", Way.ChowLin),
        ("fernandez", Way.Fernandez),
        ("denton", Way.Denton),
        ("denton-additive", Way.DentonAdditive)
    );

    private static readonly Setting<Way> By = Setting.Choice(
        "method",
        Ways,
        Way.ChowLin,
        "Denton's two forms follow one indicator, in ratio or in difference."
    );
    private static readonly Setting<Total> Totals = Setting.Choice(
        "aggregation",
        new(("avg", Total.Avg), ("sum", Total.Sum)),
        Total.Avg,
        "Whether a low-frequency value is the average or the sum of its periods."
    );
    private static readonly Setting<double?> Rho = Setting.OptionalNumber(
        "rho",
        -0.9999,
        0.9999,
        "Chow-Lin's residual autocorrelation; without it, the most likely from 0 up."
    );
    private static readonly Setting<Periods> Into = Setting.Choice(
        "into",
        new(("auto", Periods.Auto), ("monthly", Periods.Monthly), ("quarterly", Periods.Quarterly)),
        Periods.Auto,
        "The frequency wanted; auto is the indicators', or else quarters from years and months from quarters."
    );

    private enum Way
    {
        ChowLin,
        Fernandez,
        Denton,
        DentonAdditive,
    }

    private enum Total
    {
        Avg,
        Sum,
    }

    private enum Periods
    {
        Auto,
        Monthly,
        Quarterly,
    }

    public override string Kind => "disaggregate";

    public override string Summary =>
        "Spreads a series over shorter periods, following indicators: Chow-Lin, Fernández or Denton.";

    public override string Takes => "Name the low-frequency series, then any indicators.";

    public override string Example => "GDPC1 INDPRO PAYEMS --method fernandez";

    protected override IEnumerable<Setting> Own => [By, Totals, Rho, Into];

    protected override void Check(SettingValues settings)
    {
        base.Check(settings);
        if (settings.Has(Rho) && settings.Get(By) != Way.ChowLin)
            throw settings.Refuse(Rho, "Only Chow-Lin has a 'rho'.", "Drop it, or use the method chow-lin.");
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var low = Aligned.Read(task, task.Series[0]);
        var indicators = Indicators(task, low);
        var periods = indicators.PerYear / low.PerYear;
        int[] covered =
        [
            .. Enumerable
                .Range(0, low.Periods.Length)
                .Where(row =>
                    indicators.RowOf(low.Periods[row]) is >= 0 and var first
                    && first + periods <= indicators.Periods.Length
                ),
        ];
        EstimationException.RequireRows(
            covered.Length,
            indicators.Series.Count + 2,
            "Disaggregation over the indicators' span"
        );
        var problem = new Disaggregation(
            [.. covered.Select(row => low.Values[row, 0])],
            periods,
            task.Get(Totals) == Total.Avg,
            indicators.RowOf(low.Periods[covered[0]])
        );

        var fit = Regress(task, problem, indicators);
        var title = $"{task.Series[0]}, {indicators.Frequency.Name()}, by {Ways.WordFor(task.Get(By))}";
        yield return Paths.Table(
            "disaggregated",
            title,
            ["value"],
            Paths.Rows(task.Series[0], indicators.Periods, fit?.Values ?? Denton(task, problem, indicators))
        );
        if (fit is null)
            yield break;
        object[] terms = ["constant", .. indicators.Series.Cast<object>()];
        yield return new(
            "coefficients",
            ["term", "value", "standard_error"],
            [
                .. fit
                    .Fit.Coefficients.Zip(fit.Fit.StandardErrors())
                    .Select((one, at) => new object?[] { terms[at], one.First, one.Second }),
                ["rho", fit.Rho, null],
                ["log likelihood", fit.Fit.IsExact ? null : fit.LogLikelihood, null],
            ]
        )
        {
            Title = "The regression",
        };
    }

    private static Aligned Indicators(AnalysisTask task, Aligned low)
    {
        (SeriesId Series, Observations Values)[] read =
        [
            .. task.Series.Skip(1).Select(series => (series, Aligned.Within(task, series))),
        ];
        var frequency = task.Get(Into) switch
        {
            Periods.Monthly => Frequency.Monthly,
            Periods.Quarterly => Frequency.Quarterly,
            _ when read.Length > 0 => read.Select(one => one.Values.Frequency).Append(Frequency.Monthly).Max(),
            _ => low.Frequency == Frequency.Quarterly ? Frequency.Monthly : Frequency.Quarterly,
        };
        if (frequency >= low.Frequency)
        {
            throw new RefusalException(
                "analysis.frequency",
                $"{low.Series[0]} is {low.Frequency.Name()}, and cannot be spread over {frequency.Name()} periods.",
                "Name the low-frequency series first and more frequent indicators after it. For days, use 'analyze interpolate'."
            );
        }
        if (read.Length > 0)
            return Aligned.Of([
                .. read.Select(one => (one.Series, FrequencyConversion.Convert(one.Values, frequency))),
            ]);
        var rows = low.Periods.Length * frequency.PerYear() / low.PerYear;
        return new([], Paths.Run(TimePeriod.Containing(low.Periods[0].FirstDay, frequency), rows), new Matrix(rows, 0));
    }

    private static Disaggregated? Regress(AnalysisTask task, Disaggregation problem, Aligned indicators)
    {
        if (task.Get(By) is Way.Denton or Way.DentonAdditive)
            return null;
        var regressors = indicators.Independent().Values;
        return task.Get(By) == Way.Fernandez
            ? problem.Fernandez(regressors)
            : problem.ChowLin(regressors, task.Get(Rho));
    }

    private static double[] Denton(AnalysisTask task, Disaggregation problem, Aligned indicators) =>
        indicators.Series.Count switch
        {
            0 => problem.DentonAdditive(new double[indicators.Periods.Length]),
            > 1 => throw new RefusalException(
                "analysis.series_count",
                $"Denton's method follows one indicator, and was given {indicators.Series.Count}.",
                "Name one, or use chow-lin."
            ),
            _ when task.Get(By) == Way.DentonAdditive => problem.DentonAdditive(indicators.Column(0)),
            _ when Percent.HasLogs(indicators.Column(0)) => problem.DentonProportional(indicators.Column(0)),
            _ => throw new RefusalException(
                "analysis.not_positive",
                $"{indicators.Series[0]} is not always positive, so a ratio to it means nothing.",
                "Use the method denton-additive."
            ),
        };
}
