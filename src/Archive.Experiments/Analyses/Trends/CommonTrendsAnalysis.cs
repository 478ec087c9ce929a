using Archive.Core;
using Archive.Econometrics.CommonTrends;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Trends;

/// <summary>
/// The procedure of Oliveira Júnior, Castelar, Trompieri and Ferreira, from the rank test to the variance
/// decomposition.
/// </summary>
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

    public override string Kind => "common-trends";

    public override string Summary =>
        "Common trends and cycles: permanent and transitory shocks, two decompositions, responses and variance shares.";

    public override string Example => "GDP REER_IPCA --transform log --rank 1 --table responses";

    protected override IEnumerable<Setting> OwnSettings => [.. base.OwnSettings, Horizon, Draws];

    protected override IEnumerable<Table> Tables(AnalysisTask task, FittedSystem fitted)
    {
        var cycles = new CommonCycles(fitted.Model);
        var cofeatures = cycles.Choose(task.Get(SystemSettings.Level));
        var shockNames = ShockNames(fitted);
        return
        [
            DecompositionsTable(fitted, cofeatures),
            .. SystemTables.Of(fitted),
            CommonCyclesTable(fitted, cycles, cofeatures),
            CofeaturesTable(fitted, cycles, cofeatures),
            ShocksTable(fitted, shockNames),
            .. EffectTables(task, fitted, shockNames),
        ];
    }

    private static string[] ShockNames(FittedSystem fitted)
    {
        var permanent = Enumerable.Range(1, fitted.CommonTrends).Select(number => $"permanent-{number}");
        var transitory = Enumerable.Range(1, fitted.Model.Rank).Select(number => $"transitory-{number}");
        return [.. permanent, .. transitory];
    }

    private static Table DecompositionsTable(FittedSystem fitted, int cofeatures)
    {
        var levels = fitted.Levels;
        var beveridgeNelson = TrendCycle.BeveridgeNelson(fitted.Model);
        var vahidEngle = TrendCycle.VahidEngle(fitted.Model);
        Matrix[] parts =
        [
            levels.Values,
            beveridgeNelson.Trend,
            beveridgeNelson.Cycle,
            vahidEngle.Trend,
            vahidEngle.Cycle,
        ];
        var periods = levels.Periods[beveridgeNelson.FirstRow..];

        var rows = new List<object?[]>();
        foreach (var (column, series) in levels.Series.Index())
        {
            var paths = Array.ConvertAll(parts, part => part.Column(column).ToArray());
            rows.AddRange(PathTables.Rows(series, periods, paths));
        }

        string[] columns = ["value", "trend", "cycle", "vahid_engle_trend", "vahid_engle_cycle"];
        var table = PathTables.Table(
            "trends",
            "Trends and cycles by Beveridge-Nelson, and by Vahid-Engle",
            columns,
            rows
        );
        if (cofeatures == fitted.CommonTrends)
            return table;

        return table with
        {
            Notes = [CofeatureWarning(fitted.CommonTrends, cofeatures)],
        };
    }

    private static Sentence CofeatureWarning(int presumed, int accepted)
    {
        if (presumed == 1)
        {
            return $"The Vahid-Engle decomposition presumes 1 cofeature vector, "
                + $"and the test accepts {accepted}; prefer Beveridge-Nelson.";
        }

        return $"The Vahid-Engle decomposition presumes {presumed} cofeature vectors, "
            + $"and the test accepts {accepted}; prefer Beveridge-Nelson.";
    }

    private static Table CommonCyclesTable(FittedSystem fitted, CommonCycles cycles, int accepted)
    {
        var seriesCount = fitted.Levels.Series.Count;
        var rows = new List<object?[]>();
        for (var count = 1; count <= cycles.MaxCofeatures; count++)
        {
            var test = cycles.Test(count);
            var squaredCorrelation = cycles.Canonical.Squares[^count];
            rows.Add([count, seriesCount - count, squaredCorrelation, test?.Statistic, test?.Degrees, test?.P]);
        }

        return new("common-cycles", ["cofeatures", "cycles", "squared_correlation", "statistic", "degrees", "p"], rows)
        {
            Title =
                $"Tests of at least so many cofeature vectors: {accepted} accepted, "
                + $"so {seriesCount - accepted} common cycles",
        };
    }

    private static Table CofeaturesTable(FittedSystem fitted, CommonCycles cycles, int accepted)
    {
        var vectors = cycles.Cofeatures(accepted);
        var rows = new List<object?[]>();
        for (var vector = 0; vector < accepted; vector++)
        {
            foreach (var (index, series) in fitted.Levels.Series.Index())
                rows.Add([vector + 1, series, vectors[index, vector]]);
        }

        return new("cofeatures", ["vector", PathTables.Series, "value"], rows)
        {
            Title = "Combinations of changes that the past does not predict",
        };
    }

    private static Table ShocksTable(FittedSystem fitted, string[] names)
    {
        const string Title = "The structural shocks, and the common trends that the permanent ones add up to";
        var shocks = TrendCycle.Shocks(fitted.Model);
        var periods = fitted.Levels.Periods[^shocks.Rows..];

        var rows = new List<object?[]>();
        foreach (var (shock, name) in names.Index())
        {
            var values = shocks.Column(shock).ToArray();
            var isPermanent = shock < fitted.CommonTrends;
            var trend = isPermanent ? RunningTotals(values) : [];
            rows.AddRange(PathTables.Rows(name, periods, values, trend));
        }

        return PathTables.Table("shocks", Title, ["value", "trend"], rows);
    }

    private static double[] RunningTotals(double[] values)
    {
        var totals = new double[values.Length];
        var total = 0.0;
        for (var row = 0; row < values.Length; row++)
        {
            total += values[row];
            totals[row] = total;
        }

        return totals;
    }

    private static Table[] EffectTables(AnalysisTask task, FittedSystem fitted, string[] shockNames)
    {
        var horizon = task.Get(Horizon);
        var estimate = ShockEffects.Of(fitted.Model, horizon);

        // A standard error needs two draws.
        var draws = task.Get(Draws);
        var bootstrap =
            draws == 0
                ? null
                : new EffectsBootstrap(fitted.Model, horizon, Math.Max(2, draws), new Rng(task.Seed, "bootstrap"));

        var tables = new ShockEffectTables(fitted.Levels.Series, shockNames, estimate, bootstrap);
        return [tables.Loadings(), tables.Responses(horizon), tables.VarianceShares(horizon)];
    }
}
