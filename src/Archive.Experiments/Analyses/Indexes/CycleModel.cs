using Archive.Core;
using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Distributions;
using Archive.Econometrics.Indexes;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Analyses.Trends;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Indexes;

/// <summary>
/// The paper's equation 2 and its canonical correlations, on which the second and third indexes rest.
/// </summary>
internal sealed class CycleModel
{
    private static readonly Setting<int?> Lags = Setting.OptionalInteger(
        "lags",
        1,
        60,
        "Lags in the information set; without it the criterion chooses, "
            + "and more are added while residuals are autocorrelated."
    );
    private static readonly Setting<int> MaxLags = Setting.Integer(
        "max_lags",
        IndexDefaults.MaxLags,
        1,
        60,
        "The most lags that may be chosen."
    );
    private static readonly Setting<int?> Cycles = Setting.OptionalInteger(
        "cycles",
        1,
        100,
        "How many basic cycles to weight; without it, those significant at 10%, and at least one."
    );

    private readonly CoincidentSeries _coincident;
    private readonly Range _rows;
    private readonly RankTest[] _rankTests;
    private readonly BasicCycles _system;
    private readonly ReducedRankFit[] _fits;
    private readonly CanonicalCorrelation _canonical;
    private readonly int _lags;
    private readonly int _cycleCount;

    public CycleModel(AnalysisTask task, CoincidentSeries coincident, IReadOnlyList<LeadingSeries> leading)
    {
        var levels = coincident.Levels.Values;
        var johansen = new Johansen(levels, IndexDefaults.JohansenOrder, new(JohansenCase.Constant));
        _coincident = coincident;
        _rows = LeadingSeries.CommonRows(leading, coincident.Growth.Rows);
        _rankTests = RankTest.All(johansen, new Rng(task.Seed));

        var rank = RankTest.Choose(_rankTests, IndexDefaults.RankLevel);
        var corrections = levels.Slice(..^1, ..) * new Vecm(johansen, rank).Beta;
        var leaders = Matrix.Create(corrections.Rows, leading.Count, (row, column) => leading[column].Values[row]);
        _system = new(coincident.Growth.Slice(_rows, ..), leaders.Slice(_rows, ..), corrections.Slice(_rows, ..));

        _fits = task.Get(Lags) is null ? _system.Compare(task.Get(MaxLags)) : [];
        _lags = task.Get(Lags) ?? _system.ChooseLags(_fits, task.Get(SystemSettings.LagCriterion));
        _canonical = _system.Canonical(_lags);

        var wanted = task.Get(Cycles) ?? CoincidentIndex.SignificantCycles(_canonical, IndexDefaults.CycleLevel);
        _cycleCount = Math.Clamp(wanted, 1, levels.Columns);
    }

    public static IEnumerable<Setting> Settings => [Lags, MaxLags, SystemSettings.LagCriterion, Cycles];

    public double[] CanonicalWeights => CoincidentIndex.Canonical(_canonical, _system.Growth, _cycleCount);

    /// <param name="recessions">For each period of the levels; NaN where the phase is not known.</param>
    public (double[] Weights, Table Probit) IsslerVahid(double[] recessions)
    {
        var cycles = CoincidentIndex.RisingCycles(_canonical, _system.Growth).Slice(.., .._cycleCount);
        var (weights, probit) = CoincidentIndex.IsslerVahid(_system, _lags, cycles, OnModelRows(recessions));
        return (weights, ProbitTable(probit));
    }

    public IEnumerable<Table> Tables()
    {
        yield return CyclesTable();
        yield return SystemTables.Rank(_rankTests);
        yield return CriteriaTable();
    }

    /// <summary>From the periods of the levels to those of the model. Growth starts in the second period.</summary>
    private T[] OnModelRows<T>(T[] byPeriod) => byPeriod[1..][_rows];

    private Table ProbitTable(Probit probit)
    {
        var errors = probit.StandardErrors(CovarianceEstimator.NeweyWest(_coincident.Levels.PerYear));
        string[] terms =
        [
            "constant",
            .. Enumerable.Range(1, _cycleCount).Select(cycle => $"cycle {cycle}"),
            .. Enumerable.Range(1, _cycleCount).Select(cycle => $"surprise {cycle}"),
        ];

        var rows = new List<object?[]>();
        foreach (var (term, value) in probit.Coefficients.Index())
            rows.Add([terms[term], value, errors[term], Normal.TwoSided(value / errors[term])]);

        return new("probit", ["term", "value", "standard_error", "p"], rows)
        {
            Title = "Probit of recessions on the cycles and their first-stage residuals, with Newey-West errors",
        };
    }

    private Table CyclesTable()
    {
        var cycles = CoincidentIndex.RisingCycles(_canonical, _system.Growth);
        var rows = new List<object?[]>();
        foreach (var (cycle, square) in _canonical.Squares.Index())
        {
            var isUsed = cycle < _cycleCount;
            var weights = cycles.Column(cycle).ToArray().Cast<object>();
            rows.Add([cycle + 1, Math.Sqrt(square), _canonical.Test(cycle).P, isUsed, .. weights]);
        }

        var seriesColumns = _coincident.Levels.Series.Select(series => series.ToString());
        var periods = OnModelRows(_coincident.Levels.Periods);
        return new("cycles", ["cycle", "correlation", "p", "used", .. seriesColumns], rows)
        {
            Title = CyclesTitle(periods[_lags], periods[^1]),
        };
    }

    private Sentence CyclesTitle(TimePeriod first, TimePeriod last)
    {
        if (_lags == 1)
            return $"Canonical correlations and basic cycles, with 1 lag, {first} to {last}";

        return $"Canonical correlations and basic cycles, with {_lags} lags, {first} to {last}";
    }

    private Table CriteriaTable()
    {
        var rows = new List<object?[]>();
        foreach (var fit in _fits)
            rows.Add([fit.Lags, fit.Rank, .. SystemTables.CriterionCells(fit.Value)]);

        return new("criteria", ["lags", "rank", .. SystemSettings.Criteria.Words], rows)
        {
            Title = "Reduced-rank information criteria",
        };
    }
}
