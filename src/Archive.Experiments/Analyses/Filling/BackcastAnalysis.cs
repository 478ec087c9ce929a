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

    protected override IEnumerable<Setting> OwnSettings => [Constant, Discard];

    protected override (int Min, int Max) SeriesCount => (2, int.MaxValue);

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var target = task.Series[0];
        var shortSeries = AlignedSeries.ReadWithinSpan(task, target);
        var indicators = ReadIndicators(task, shortSeries.Frequency);
        var published = FrequencyConversion.AtMost(indicators.Frequency, shortSeries).At(indicators.Periods);

        var regressors = indicators.RequireIndependent().Values;
        var constant = DesignMatrix.Powers(published.Length, task.Get(Constant) ? 1 : 0);
        var fit = Backcast.Of(published, Matrix.SideBySide(regressors, constant));

        var lower = BandEdge(fit, side: -1);
        var upper = BandEdge(fit, side: 1);
        var discarded = Math.Min(task.Get(Discard), Array.FindIndex(published, double.IsFinite));
        var rows = PathTables.Rows(target, indicators.Periods, fit.Values, lower, upper, published).Skip(discarded);
        Sentence title = $"{target} with its missing periods filled, and 95% bands";
        var path = PathTables.Table("backcast", title, ["value", "lower", "upper", "published"], rows);
        return [path, CoefficientsTable(fit, indicators)];
    }

    private static AlignedSeries ReadIndicators(AnalysisTask task, Frequency highest)
    {
        Observations Read(SeriesId series) =>
            FrequencyConversion.AtMost(highest, AlignedSeries.ReadWithinSpan(task, series));

        return AlignedSeries.Of([.. task.Series.Skip(1).Select(series => (series, Read(series)))]);
    }

    /// <summary>The lower (side -1) or upper (side 1) edge of the 95% band.</summary>
    private static double[] BandEdge(Backcast fit, double side)
    {
        var width = Normal.Quantile(0.975);
        return [.. fit.Values.Zip(fit.Deviations, (value, deviation) => value + side * width * deviation)];
    }

    private static Table CoefficientsTable(Backcast fit, AlignedSeries indicators)
    {
        object[] terms = ["own lag", .. indicators.Series.Cast<object>(), "constant"];
        var rows = new List<object?[]>();
        foreach (var (term, value) in fit.Coefficients.Index())
            rows.Add([terms[term], value, fit.StandardErrors[term]]);

        rows.Add(["shock deviation", fit.ShockDeviation, null]);
        return new("coefficients", ["term", "value", "standard_error"], rows)
        {
            Title = "Each period on the period before",
        };
    }
}
