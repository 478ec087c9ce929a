using Archive.Core;
using Archive.Econometrics.CommonTrends;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Trends;

/// <summary>The procedure of Oliveira Júnior, Castelar, Trompieri and Ferreira, from the rank test to the variance decomposition.</summary>
internal sealed class CommonTrendsAnalysis : CointegrationAnalysis
{
    private static readonly Setting<int> Horizon = Setting.Integer(
        "horizon",
        24,
        1,
        600,
        "How many periods of responses and variance shares."
    );
    private static readonly Setting<int> Draws = Setting.Integer(
        "draws",
        499,
        0,
        20_000,
        "Bootstrap draws for the bands and standard errors; 0 for none."
    );
    private static readonly string[] BandColumns = ["value", "standard_error", "lower", "upper"];

    public override string Kind => "common-trends";

    public override string Summary =>
        "Common trends and cycles: permanent and transitory shocks, two decompositions, responses and variance shares.";

    public override string Example => "GDP REER_IPCA --transform log --rank 1 --table responses";

    protected override IEnumerable<Setting> Own => [.. base.Own, Horizon, Draws];

    protected override IEnumerable<Table> Tables(AnalysisTask task, FittedSystem fitted)
    {
        var cycles = new CommonCycles(fitted.Model);
        var trends = fitted.Levels.Series.Count - fitted.Model.Rank;
        string[] shocks =
        [
            .. Enumerable
                .Range(0, fitted.Levels.Series.Count)
                .Select(at => at < trends ? $"permanent-{at + 1}" : $"transitory-{at - trends + 1}"),
        ];
        return
        [
            Decompositions(fitted, cycles.Choose(task.Get(SystemSettings.Level))),
            .. SystemTables.Of(fitted),
            .. CycleTables(fitted, cycles, task.Get(SystemSettings.Level)),
            Shocks(fitted, shocks),
            .. Effects(task, fitted, shocks),
        ];
    }

    private static Table Decompositions(FittedSystem fitted, int cofeatures)
    {
        var levels = fitted.Levels;
        var trends = fitted.Levels.Series.Count - fitted.Model.Rank;
        TrendCycle first = TrendCycle.BeveridgeNelson(fitted.Model),
            second = TrendCycle.VahidEngle(fitted.Model);
        var table = Paths.Table(
            "trends",
            "Trends and cycles by Beveridge-Nelson, and by Vahid-Engle",
            ["value", "trend", "cycle", "vahid_engle_trend", "vahid_engle_cycle"],
            levels.Series.SelectMany(
                (series, at) =>
                    Paths.Rows(
                        series,
                        levels.Periods[first.FirstRow..],
                        [
                            levels.Column(at),
                            .. new[] { first.Trend, first.Cycle, second.Trend, second.Cycle }.Select(part =>
                                part.Column(at).ToArray()
                            ),
                        ]
                    )
            )
        );
        return cofeatures == trends
            ? table
            : table with
            {
                Notes =
                [
                    $"The Vahid-Engle decomposition presumes {Counts.Of(trends, "cofeature vector")}, and the test accepts {cofeatures}; prefer Beveridge-Nelson.",
                ],
            };
    }

    private static IEnumerable<Table> CycleTables(FittedSystem fitted, CommonCycles cycles, double level)
    {
        var series = fitted.Levels.Series;
        var accepted = cycles.Choose(level);
        yield return new(
            "common-cycles",
            ["cofeatures", "cycles", "squared_correlation", "statistic", "degrees", "p"],
            [
                .. from count in Enumerable.Range(1, cycles.MaxCofeatures)
                let test = cycles.Test(count)
                select new object?[]
                {
                    count,
                    series.Count - count,
                    cycles.Canonical.Squares[^count],
                    test?.Statistic,
                    test?.Degrees,
                    test?.P,
                },
            ]
        )
        {
            Title =
                $"Tests of at least so many cofeature vectors: {accepted} accepted, so {series.Count - accepted} common cycles",
        };

        var vectors = cycles.Cofeatures(accepted);
        yield return new(
            "cofeatures",
            ["vector", Paths.Series, "value"],
            [
                .. from vector in Enumerable.Range(0, accepted)
                from one in series.Index()
                select new object?[] { vector + 1, one.Item, vectors[one.Index, vector] },
            ]
        )
        {
            Title = "Combinations of changes that the past does not predict",
        };
    }

    private static Table Shocks(FittedSystem fitted, string[] names)
    {
        var shocks = TrendCycle.Shocks(fitted.Model);
        double[] Cumulated(int shock, double total = 0) =>
            shock < names.Length - fitted.Model.Rank
                ? [.. shocks.Column(shock).ToArray().Select(value => total += value)]
                : [];
        return Paths.Table(
            "shocks",
            "The structural shocks, and the common trends that the permanent ones add up to",
            ["value", "trend"],
            names.SelectMany(
                (name, at) =>
                    Paths.Rows(name, fitted.Levels.Periods[^shocks.Rows..], shocks.Column(at).ToArray(), Cumulated(at))
            )
        );
    }

    private static IEnumerable<Table> Effects(AnalysisTask task, FittedSystem fitted, string[] shocks)
    {
        var horizon = task.Get(Horizon);
        var estimate = ShockEffects.Of(fitted.Model, horizon);
        var bootstrap =
            task.Get(Draws) == 0
                ? null
                : new EffectsBootstrap(
                    fitted.Model,
                    horizon,
                    Math.Max(2, task.Get(Draws)),
                    new Rng(task.Seed, "bootstrap")
                );
        IEnumerable<object?[]> Rows(int count, IEnumerable<int?> horizons, Func<ShockEffects, int, Matrix> part) =>
            from shock in Enumerable.Range(0, count)
            from series in fitted.Levels.Series.Index()
            from h in horizons
            let band = bootstrap?.Of(effects => part(effects, h ?? 0)[series.Index, shock])
            select (object?[])
                [
                    shocks[shock],
                    series.Item,
                    .. h is null ? [] : new object[] { h },
                    part(estimate, h ?? 0)[series.Index, shock],
                    band?.StandardError,
                    band?.Lower,
                    band?.Upper,
                ];

        yield return new(
            "loadings",
            ["shock", Paths.Series, .. BandColumns],
            [.. Rows(estimate.Loadings.Columns, [null], (effects, _) => effects.Loadings)]
        )
        {
            Title = "The lasting effect of each permanent shock",
        };
        yield return new(
            "responses",
            ["shock", Paths.Series, "horizon", .. BandColumns],
            [
                .. Rows(shocks.Length, Enumerable.Range(0, horizon + 1).Cast<int?>(), (effects, h) =>
                    effects.Responses[h]
                ),
            ]
        )
        {
            Title = "Responses of the levels to a shock of one standard deviation, with 95% bands",
        };
        yield return new(
            "variance",
            ["shock", Paths.Series, "horizon", .. BandColumns],
            [.. Rows(shocks.Length, Enumerable.Range(1, horizon).Cast<int?>(), (effects, h) => effects.Shares[h - 1])]
        )
        {
            Title = "Shares of the forecast-error variance",
        };
    }
}
