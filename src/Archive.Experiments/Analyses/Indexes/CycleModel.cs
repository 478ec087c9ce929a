using Archive.Core;
using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Distributions;
using Archive.Econometrics.Indexes;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Analyses.Trends;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Indexes;

/// <summary>The paper's equation 2 and its canonical correlations, on which the second and third indexes rest.</summary>
internal sealed class CycleModel
{
    private static readonly Setting<int?> Lags = Setting.OptionalInteger(
        "lags",
        1,
        60,
        "Lags in the information set; without it the criterion chooses, and more are added while residuals are autocorrelated."
    );
    private static readonly Setting<int> MaxLags = Setting.Integer(
        "max_lags",
        IndexDefaults.MostLags,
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
    private readonly int _lags,
        _cycles;

    public CycleModel(AnalysisTask task, CoincidentSeries coincident, IReadOnlyList<LeadingSeries> leading)
    {
        var levels = coincident.Levels.Values;
        var johansen = new Johansen(levels, IndexDefaults.JohansenOrder, new(JohansenCase.Constant));
        (_coincident, _rows, _rankTests) = (
            coincident,
            LeadingSeries.CommonRows(leading, coincident.Growth.Rows),
            RankTest.All(johansen, new Rng(task.Seed))
        );
        var corrections =
            levels.Slice(..^1, ..) * new Vecm(johansen, RankTest.Choose(_rankTests, IndexDefaults.RankLevel)).Beta;
        var leaders = Matrix.Create(corrections.Rows, leading.Count, (row, column) => leading[column].Values[row]);

        _system = new(coincident.Growth.Slice(_rows, ..), leaders.Slice(_rows, ..), corrections.Slice(_rows, ..));
        _fits = task.Get(Lags) is null ? _system.Compare(task.Get(MaxLags)) : [];
        _lags = task.Get(Lags) ?? _system.ChooseLags(_fits, task.Get(SystemSettings.ChosenBy));
        _canonical = _system.Canonical(_lags);
        _cycles = Math.Clamp(
            task.Get(Cycles) ?? CoincidentIndex.SignificantCycles(_canonical, IndexDefaults.CycleLevel),
            1,
            levels.Columns
        );
    }

    public static IEnumerable<Setting> Settings => [Lags, MaxLags, SystemSettings.ChosenBy, Cycles];

    public double[] CanonicalWeights => CoincidentIndex.Canonical(_canonical, _system.Growth, _cycles);

    /// <param name="recessions">For each period of the levels; NaN where the phase is not known.</param>
    public Tuple<double[], Table> IsslerVahid(double[] recessions)
    {
        var (weights, probit) = CoincidentIndex.IsslerVahid(
            _system,
            _lags,
            CoincidentIndex.RisingCycles(_canonical, _system.Growth).Slice(.., .._cycles),
            recessions[1..][_rows]
        );
        var errors = probit.StandardErrors(Errors.NeweyWest(_coincident.Levels.PerYear));
        string[] terms =
        [
            "constant",
            .. Enumerable.Range(1, _cycles).Select(cycle => $"cycle {cycle}"),
            .. Enumerable.Range(1, _cycles).Select(cycle => $"surprise {cycle}"),
        ];
        return Tuple.Create(
            weights,
            new Table(
                "probit",
                ["term", "value", "standard_error", "p"],
                [
                    .. probit.Coefficients.Select(
                        (value, at) =>
                            new object?[] { terms[at], value, errors[at], Normal.TwoSided(value / errors[at]) }
                    ),
                ]
            )
            {
                Title = "Probit of recessions on the cycles and their first-stage residuals, with Newey-West errors",
            }
        );
    }

    public IEnumerable<Table> Tables()
    {
        var cycles = CoincidentIndex.RisingCycles(_canonical, _system.Growth);
        var periods = _coincident.Levels.Periods[1..][_rows];
        yield return new(
            "cycles",
            ["cycle", "correlation", "p", "used", .. _coincident.Levels.Series.Select(series => series.ToString())],
            [
                .. _canonical.Squares.Select(
                    (square, cycle) =>
                        (object?[])
                            [
                                cycle + 1,
                                Math.Sqrt(square),
                                _canonical.Test(cycle).P,
                                cycle < _cycles,
                                .. cycles.Column(cycle).ToArray().Cast<object>(),
                            ]
                ),
            ]
        )
        {
            Title =
                $"Canonical correlations and basic cycles, with {Counts.Of(_lags, "lag")}, {periods[_lags]} to {periods[^1]}",
        };
        yield return SystemTables.Rank(_rankTests);
        yield return new(
            "criteria",
            ["lags", "rank", .. SystemSettings.Criteria.Words],
            [
                .. _fits.Select(fit =>
                    (object?[])
                        [
                            fit.Lags,
                            fit.Rank,
                            .. SystemSettings.Criteria.Values.Select(criterion => (object)fit.Value(criterion)),
                        ]
                ),
            ]
        )
        {
            Title = "Reduced-rank information criteria",
        };
    }
}
