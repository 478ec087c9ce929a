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
    private static readonly Choices<SpreadMethod> Methods = new(
        ("chow-lin", SpreadMethod.ChowLin),
        ("fernandez", SpreadMethod.Fernandez),
        ("denton", SpreadMethod.Denton),
        ("denton-additive", SpreadMethod.DentonAdditive)
    );

    private static readonly Setting<SpreadMethod> ChosenMethod = Setting.Choice(
        "method",
        Methods,
        SpreadMethod.ChowLin,
        "Denton's two forms follow one indicator, in ratio or in difference."
    );
    private static readonly Setting<AggregationKind> ChosenAggregation = Setting.Choice(
        "aggregation",
        new(("avg", AggregationKind.Average), ("sum", AggregationKind.Sum)),
        AggregationKind.Average,
        "Whether a low-frequency value is the average or the sum of its periods."
    );
    private static readonly Setting<double?> Rho = Setting.OptionalNumber(
        "rho",
        -0.9999,
        0.9999,
        "Chow-Lin's residual autocorrelation; without it, the most likely from 0 up."
    );
    private static readonly Setting<TargetFrequency> Into = Setting.Choice(
        "into",
        new(
            ("auto", TargetFrequency.Auto),
            ("monthly", TargetFrequency.Monthly),
            ("quarterly", TargetFrequency.Quarterly)
        ),
        TargetFrequency.Auto,
        "The frequency wanted; auto is the indicators', or else quarters from years and months from quarters."
    );

    private enum SpreadMethod
    {
        ChowLin,
        Fernandez,
        Denton,
        DentonAdditive,
    }

    private enum AggregationKind
    {
        Average,
        Sum,
    }

    private enum TargetFrequency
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

    protected override IEnumerable<Setting> OwnSettings => [ChosenMethod, ChosenAggregation, Rho, Into];

    protected override void Check(SettingValues settings)
    {
        base.Check(settings);
        if (settings.Has(Rho) && settings.Get(ChosenMethod) != SpreadMethod.ChowLin)
            throw settings.Refuse(Rho, "Only Chow-Lin has a 'rho'.", "Drop it, or use the method chow-lin.");
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var target = task.Series[0];
        var low = AlignedSeries.Read(task, target);
        var indicators = ReadIndicators(task, low);
        var problem = SetUp(task, low, indicators);

        var method = task.Get(ChosenMethod);
        Sentence title = $"{target}, {indicators.Frequency.Name()}, by {Methods.WordFor(method)}";
        Table PathTable(double[] values) =>
            PathTables.Table("disaggregated", title, ["value"], PathTables.Rows(target, indicators.Periods, values));

        if (method is SpreadMethod.Denton or SpreadMethod.DentonAdditive)
            return [PathTable(Denton(method, problem, indicators))];

        var regressors = indicators.RequireIndependent().Values;
        var result =
            method == SpreadMethod.Fernandez
                ? problem.Fernandez(regressors)
                : problem.ChowLin(regressors, task.Get(Rho));
        return [PathTable(result.Values), CoefficientsTable(result, indicators)];
    }

    /// <summary>The indicators at the frequency wanted; with none, just the periods to fill.</summary>
    private static AlignedSeries ReadIndicators(AnalysisTask task, AlignedSeries low)
    {
        var series = task.Series.Skip(1).ToArray();
        var values = Array.ConvertAll(series, one => AlignedSeries.ReadWithinSpan(task, one));
        var frequency = task.Get(Into) switch
        {
            TargetFrequency.Monthly => Frequency.Monthly,
            TargetFrequency.Quarterly => Frequency.Quarterly,
            _ => DefaultFrequency(low, values),
        };
        if (frequency >= low.Frequency)
        {
            throw new RefusalException(
                "analysis.frequency",
                $"{low.Series[0]} is {low.Frequency.Name()}, and cannot be spread over {frequency.Name()} periods.",
                "Name the low-frequency series first and more frequent indicators after it. "
                    + "For days, use 'analyze interpolate'."
            );
        }

        if (series.Length > 0)
        {
            var converted = values.Select(one => FrequencyConversion.Convert(one, frequency));
            return AlignedSeries.Of([.. series.Zip(converted)]);
        }

        var rows = low.Periods.Length * frequency.PerYear() / low.PerYear;
        var first = TimePeriod.Containing(low.Periods[0].FirstDay, frequency);
        return new([], PathTables.ConsecutivePeriods(first, rows), new Matrix(rows, 0));
    }

    private static Frequency DefaultFrequency(AlignedSeries low, Observations[] indicators)
    {
        if (indicators.Length > 0)
            return indicators.Select(one => one.Frequency).Append(Frequency.Monthly).Max();

        return low.Frequency == Frequency.Quarterly ? Frequency.Monthly : Frequency.Quarterly;
    }

    /// <summary>Uses the low-frequency periods that the indicators cover in full.</summary>
    private static Disaggregation SetUp(AnalysisTask task, AlignedSeries low, AlignedSeries indicators)
    {
        var subperiods = indicators.PerYear / low.PerYear;
        bool IsCovered(int row)
        {
            var first = indicators.RowOf(low.Periods[row]);
            return first >= 0 && first + subperiods <= indicators.Periods.Length;
        }

        int[] covered = [.. Enumerable.Range(0, low.Periods.Length).Where(IsCovered)];
        var minRows = indicators.Series.Count + 2;
        EstimationException.RequireRows(covered.Length, minRows, "Disaggregation over the indicators' span");

        var values = Array.ConvertAll(covered, row => low.Values[row, 0]);
        var averages = task.Get(ChosenAggregation) == AggregationKind.Average;
        var firstRow = indicators.RowOf(low.Periods[covered[0]]);
        return new(values, subperiods, averages, firstRow);
    }

    private static double[] Denton(SpreadMethod method, Disaggregation problem, AlignedSeries indicators)
    {
        if (indicators.Series.Count == 0)
            return problem.DentonAdditive(new double[indicators.Periods.Length]);

        if (indicators.Series.Count > 1)
        {
            throw new RefusalException(
                "analysis.series_count",
                $"Denton's method follows one indicator, and was given {indicators.Series.Count}.",
                "Name one, or use chow-lin."
            );
        }

        var indicator = indicators.Column(0);
        if (method == SpreadMethod.DentonAdditive)
            return problem.DentonAdditive(indicator);

        if (!PercentLogs.HasLogs(indicator))
        {
            throw new RefusalException(
                "analysis.not_positive",
                $"{indicators.Series[0]} is not always positive, so a ratio to it means nothing.",
                "Use the method denton-additive."
            );
        }

        return problem.DentonProportional(indicator);
    }

    private static Table CoefficientsTable(Disaggregated result, AlignedSeries indicators)
    {
        object[] terms = ["constant", .. indicators.Series.Cast<object>()];
        var errors = result.Fit.StandardErrors();

        var rows = new List<object?[]>();
        foreach (var (term, value) in result.Fit.Coefficients.Index())
            rows.Add([terms[term], value, errors[term]]);

        rows.Add(["rho", result.Rho, null]);
        rows.Add(["log likelihood", result.Fit.IsExact ? null : result.LogLikelihood, null]);
        return new("coefficients", ["term", "value", "standard_error"], rows) { Title = "The regression" };
    }
}
