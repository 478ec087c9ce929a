using Archive.Core;
using Archive.Econometrics.Indexes;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Analyses.Dating;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Analyses.Indexes;

/// <summary>Duarte, Issler and Spacov's whole procedure, from series in levels to three indexes and their recessions.</summary>
internal sealed class CoincidentAnalysis : DatingAnalysis
{
    private static readonly Choices<Way> Ways = new(
        ("all", Way.All),
        ("conference-board", Way.ConferenceBoard),
        ("canonical", Way.Canonical),
        ("issler-vahid", Way.IsslerVahid)
    );

    private static readonly Setting<Way> By = Setting.Choice("method", Ways, Way.All, "Which index to build.");
    private static readonly Setting<IReadOnlyList<string>> Leading = Setting.SeriesList(
        "leading",
        "Leading series, whose lags join those of the coincident series."
    );
    private static readonly Setting<bool> Screen = Setting.Flag(
        "screen",
        false,
        "Treats 'leading' as candidates, and keeps those that pass the Granger screening."
    );
    private static readonly Setting<string?> Recessions = Setting.Series(
        "recessions",
        "The recession indicator that the Issler-Vahid probit explains; without it, the series' own reference cycle."
    );

    private enum Way
    {
        All,
        ConferenceBoard,
        Canonical,
        IsslerVahid,
    }

    public override string Kind => "coincident";

    public override string Summary =>
        "Coincident indexes by three methods (Conference Board, canonical correlations, Issler-Vahid), and their recessions.";

    public override string Takes => "Name two or more coincident series, in levels.";

    public override string Example => "INDPRO PAYEMS CMRMTSPLx W875RX1 --leading PERMIT,CLAIMSx --table turning-points";

    protected override IEnumerable<Setting> Own =>
        [
            By,
            Leading,
            Screen,
            Recessions,
            .. CoincidentSeries.Settings,
            .. CycleModel.Settings,
            .. Screening.Settings,
            .. base.Own,
        ];

    protected override (int, int) SeriesCount => (2, 30);

    protected override void Check(SettingValues settings)
    {
        base.Check(settings);
        Screening.Check(settings);
        if (
            !settings.Get(Screen)
            && Screening.Settings.Except([Screening.Rates]).FirstOrDefault(settings.Has) is { } idle
        )
            throw settings.Refuse(
                idle,
                $"'{idle.Name}' belongs to the screening, which is off.",
                "Set screen to true, or drop it."
            );
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var coincident = new CoincidentSeries(task);
        var levels = coincident.Levels;
        var work = new Work(task, coincident);
        work.Try(Way.ConferenceBoard, () => CoincidentIndex.ConferenceBoard(coincident.Growth), isRequired: true);
        work.Try(Way.Canonical, () => work.Model.CanonicalWeights);
        work.Try(Way.IsslerVahid, work.IsslerVahid);

        Dated[] indexes =
        [
            .. work.Weights.Select(one => Dated.Of(task, one.Name, levels, Rebased(levels.Values * one.Weights))),
        ];
        var paths = Paths.Table(
            "index",
            $"Coincident indexes, {levels.Periods[0]} = 100, with growth in percent",
            ["value", "growth"],
            indexes.SelectMany(index =>
                Paths.Rows(
                    index.Name,
                    index.Periods,
                    Array.ConvertAll(index.Values!, log => 100 * Percent.Level(log)),
                    Percent.Changes(index.Values!)
                )
            )
        );
        var weights = new Table(
            "weights",
            [Paths.Series, .. work.Weights.Select(one => one.Name.Replace('-', '_')), "seasonally_adjusted"],
            [
                .. levels.Series.Select(
                    (series, at) =>
                        (object?[])
                            [series, .. work.Weights.Select(one => (object)one.Weights[at]), coincident.IsAdjusted[at]]
                ),
            ]
        )
        {
            Title = "Weights on the logarithms",
        };
        return
        [
            paths with
            {
                Notes = work.Notes,
            },
            weights,
            Dated.Table(indexes),
            Dated.RecessionTable(indexes),
            .. KnownChronology.Compare(task, indexes),
            .. work.Tables,
            coincident.CrossCorrelations(),
        ];
    }

    private static double[] Rebased(double[] logs) => Array.ConvertAll(logs, log => log - logs[0]);

    /// <summary>The weights found so far, with the tables behind them. Of all three indexes, one that fails is left out with a note.</summary>
    private sealed class Work(AnalysisTask task, CoincidentSeries coincident)
    {
        public List<(string Name, double[] Weights)> Weights { get; } = [];

        public List<Table> Tables { get; } = [];

        public List<string> Notes { get; } = [];

        public CycleModel Model => LazyModel.Value;

        private Lazy<CycleModel> LazyModel => field ??= new(Estimate);

        public void Try(Way way, Func<double[]> weigh, bool isRequired = false)
        {
            if (task.Get(By) != Way.All && task.Get(By) != way)
                return;
            double[] Named() => coincident.Levels.Estimate(weigh);
            var (weights, cause) = isRequired || task.Get(By) == way ? (Named(), null) : Failures.Try(Named);
            if (weights is null)
                Notes.Add($"There is no {Ways.WordFor(way)} index. {cause}");
            else
                Weights.Add((Ways.WordFor(way), weights));
        }

        public double[] IsslerVahid()
        {
            var (weights, probit) = Model.IsslerVahid(Phases());
            Tables.Add(probit);
            return weights;
        }

        private double[] Phases()
        {
            var levels = coincident.Levels;
            if (task.Get(Recessions) is { } name)
            {
                var indicator = KnownChronology.ReadIndicator(task, name);
                var known = Observations.Of(indicator.Periods[0], indicator.Column(0));
                known =
                    known.Frequency < levels.Frequency ? FrequencyConversion.Convert(known, levels.Frequency) : known;
                return Array.ConvertAll(levels.Periods, period =>
                    Math.Round(known[TimePeriod.Containing(period.FirstDay, known.Frequency)])
                );
            }
            var (common, table) = ReferenceCycleAnalysis.Cluster(
                [.. levels.Series.Select((series, at) => Dated.Of(task, series, levels, levels.Column(at)))],
                levels.PerYear,
                "reference-cycle"
            );
            Tables.Add(table);
            return common.Turns.Count > 0
                ? common.Recessions
                : throw new EstimationException(
                    EstimationException.ConstantColumn,
                    "The series have no recession in common for the probit to explain."
                );
        }

        private CycleModel Estimate()
        {
            var model = new CycleModel(task, coincident, LeadingSeriesUsed());
            Tables.AddRange(model.Tables());
            return model;
        }

        private IReadOnlyList<LeadingSeries> LeadingSeriesUsed()
        {
            var named = task.Data.Match(task.Get(Leading)).Except(task.Series);
            if (!task.Get(Screen))
            {
                var rates = task.Data.Match(task.Get(Screening.Rates));
                return
                [
                    .. named.Select(series =>
                        Failures.Naming([series], () =>
                            LeadingSeries.Read(task, series, coincident, rates.Contains(series))
                        )
                    ),
                ];
            }
            var screening = new Screening(task, coincident, named);
            Tables.AddRange([screening.Verdicts(), screening.Directions(), screening.LeftOut.Table]);
            return screening.Chosen;
        }
    }
}
