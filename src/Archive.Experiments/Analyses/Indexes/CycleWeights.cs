using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Analyses.Dating;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Analyses.Indexes;

/// <summary>
/// The weights of the two indexes that rest on a <see cref="CycleModel"/>, with the tables behind them.
/// </summary>
internal sealed class CycleWeights
{
    private static readonly Setting<IReadOnlyList<string>> Leading = Setting.SeriesList(
        "leading",
        "Leading series, whose lags join those of the coincident series."
    );
    public static readonly Setting<bool> Screen = Setting.Flag(
        "screen",
        false,
        "Treats 'leading' as candidates, and keeps those that pass the Granger screening."
    );
    private static readonly Setting<string?> Recessions = Setting.Series(
        "recessions",
        "The recession indicator that the Issler-Vahid probit explains; without it, the series' own reference cycle."
    );

    private readonly AnalysisTask _task;
    private readonly CoincidentSeries _coincident;
    private readonly List<Table> _tables = [];

    // Estimated at most once: a failure is kept too, and thrown again for the second index.
    private readonly Lazy<CycleModel> _model;

    public CycleWeights(AnalysisTask task, CoincidentSeries coincident)
    {
        _task = task;
        _coincident = coincident;
        _model = new(EstimateModel);
    }

    public static IEnumerable<Setting> Settings => [Leading, Screen, Recessions];

    /// <summary>The tables of the steps taken so far.</summary>
    public IReadOnlyList<Table> Tables => _tables;

    public double[] Canonical() => _model.Value.CanonicalWeights;

    public double[] IsslerVahid()
    {
        var model = _model.Value;
        var phases = _task.Get(Recessions) is { } indicator ? IndicatorPhases(indicator) : ReferenceCyclePhases();
        var (weights, probit) = model.IsslerVahid(phases);
        _tables.Add(probit);
        return weights;
    }

    /// <summary>A period is in recession if most of it is; NaN where the indicator has no value.</summary>
    private double[] IndicatorPhases(string name)
    {
        var levels = _coincident.Levels;
        var indicator = KnownChronology.ReadIndicator(_task, name);
        var shares = Observations.Of(indicator.Periods[0], indicator.Column(0));
        if (shares.Frequency < levels.Frequency)
            shares = FrequencyConversion.Convert(shares, levels.Frequency);

        double PhaseOf(TimePeriod period) =>
            Math.Round(shares[TimePeriod.Containing(period.FirstDay, shares.Frequency)]);
        return Array.ConvertAll(levels.Periods, PhaseOf);
    }

    private double[] ReferenceCyclePhases()
    {
        var levels = _coincident.Levels;
        DatedSeries[] members =
        [
            .. levels.Series.Select((series, column) => DatedSeries.Of(_task, series, levels, levels.Column(column))),
        ];
        var (common, table) = ReferenceCycleAnalysis.Cluster(members, levels.PerYear, "reference-cycle");
        _tables.Add(table);
        if (common.Turns.Count == 0)
        {
            throw new EstimationException(
                EstimationException.ConstantColumn,
                "The series have no recession in common for the probit to explain."
            );
        }

        return common.Recessions;
    }

    private CycleModel EstimateModel()
    {
        var named = _task.Data.Match(_task.Get(Leading)).Except(_task.Series);
        var leading = _task.Get(Screen) ? ScreenLeading(named) : ReadLeading(named);
        var model = new CycleModel(_task, _coincident, leading);
        _tables.AddRange(model.Tables());
        return model;
    }

    private IReadOnlyList<LeadingSeries> ScreenLeading(IEnumerable<SeriesId> candidates)
    {
        var screening = new Screening(_task, _coincident, candidates);
        _tables.AddRange([screening.Verdicts(), screening.Directions(), screening.LeftOut.Table]);
        return screening.Chosen;
    }

    private List<LeadingSeries> ReadLeading(IEnumerable<SeriesId> named)
    {
        var rates = _task.Data.Match(_task.Get(Screening.Rates));
        var leading = new List<LeadingSeries>();
        foreach (var series in named)
        {
            var isRate = rates.Contains(series);
            leading.Add(
                EstimationFailures.WithSeriesNames([series], () =>
                    LeadingSeries.Read(_task, series, _coincident, isRate)
                )
            );
        }

        return leading;
    }
}
