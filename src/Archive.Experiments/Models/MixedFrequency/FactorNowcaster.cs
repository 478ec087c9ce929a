using Archive.Core;
using Archive.Econometrics.Distributions;
using Archive.Econometrics.DynamicFactors;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.MixedFrequency;

/// <summary>Bańbura and Modugno's dynamic factor model as a forecaster, refitted at each origin.</summary>
internal sealed class FactorNowcaster : Forecaster
{
    /// <summary>The cost of a step grows with the cube of their number.</summary>
    private const int MostQuarterly = 40;

    private static readonly Setting<int> Factors = Setting.Integer("factors", 2, 1, 20, "Factors on which every series loads.");
    private static readonly Setting<int> Lags = Setting.Integer("lags", 2, 1, 12, "The order of each block's vector autoregression.");
    private static readonly Setting<IReadOnlyList<SeriesGroup>> Blocks = Setting.SeriesGroups("blocks", "Groups of series with further factors of their own.");
    private static readonly Setting<int> BlockFactors = Setting.Integer("block_factors", 1, 1, 10, "Factors in each of those blocks.");
    private static readonly Setting<ErrorLaw> Errors = Setting.Choice("errors", ErrorLaw.Ar1, "What each series' own error follows.");
    private static readonly Setting<int> Iterations = Setting.Integer("iterations", 200, 0, 100_000, "The most EM steps.");
    private static readonly Setting<double> Tolerance = Setting.Number("tolerance", 1e-5, 0, 0.1, "EM stops when the log likelihood moves by less than this share.");

    private enum ErrorLaw { Ar1, WhiteNoise }

    public override string Kind => "dfm";

    public override string Summary => "Dynamic factor model of monthly and quarterly series with any gaps; with a density, and news.";

    public override IReadOnlyList<Setting> Settings => [Factors, Lags, Blocks, BlockFactors, Errors, Iterations, Tolerance, ErrorQuantiles.Levels];

    public override ForecastResult Forecast(ForecastTask task)
    {
        var (mean, variance, _) = Nowcast(task).Projection;
        return new(mean, [.. task.Get(ErrorQuantiles.Levels).Distinct().Order()
            .Select(level => new Quantile(level, mean + Math.Sqrt(variance) * Normal.Quantile(level)))], null);
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task) => [NowcastTables.Contributions(Nowcast(task)), NowcastTables.Loadings(Nowcast(task))];

    public override IReadOnlyList<Table> News(ForecastTask before, ForecastTask now) => NowcastTables.Change(Nowcast(before), Nowcast(now), now.Sample);

    public override IEnumerable<Predictor> Predictors(ForecastTask task) => MixedPanel.Offered(task.Sample).Select(indicator => indicator.Predictor);

    private static Nowcast Nowcast(ForecastTask task)
    {
        var (panel, fit, factors) = task.AcrossHorizons.Once(nameof(FactorNowcaster), () => Fit(task));
        var row = panel.RowOf(task.Period);
        var columns = panel.Columns(Math.Max(panel.Length, row + 1));
        var projection = fit.Smoothed.Model.Smooth(columns).Project(0, row);
        return new(task.Period, panel, fit, factors, projection, Econometrics.DynamicFactors.News.Contributions(fit.Smoothed.Model, columns, projection));
    }

    private static (MixedPanel Panel, FactorFit Fit, string[] Factors) Fit(ForecastTask task)
    {
        var panel = MixedPanel.Of(task.Sample);
        if (panel.IsQuarterly.Count(isQuarterly => isQuarterly) is var quarterly and > MostQuarterly)
        {
            throw new RefusalException("model.too_large", $"A monthly factor model takes at most {MostQuarterly} quarterly series, and this one has {quarterly}.",
                "List fewer, or make all the series quarterly with a 'frequency' step.");
        }

        // A block needs more series than factors, or its factors would only copy their errors.
        (string Name, FactorBlock Block) Block(string name, int factors, int[] series) => (name, new(Math.Min(factors, series.Length - 1), task.Get(Lags), series));
        int[] all = [.. Enumerable.Range(0, panel.Series.Count)];
        var blocks = task.Get(Blocks).Select(group => (group.Name, Members: task.Data.Match(group.Series).ToHashSet()))
            .Select(group => Block(group.Name, task.Get(BlockFactors), Array.FindAll(all, series => group.Members.Contains(panel.Series[series]))))
            .Prepend(Block("global", task.Get(Factors), all)).Where(named => named.Block.Factors > 0).ToArray();

        var structure = new FactorStructure(panel.IsQuarterly, [.. blocks.Select(named => named.Block)], task.Get(Errors) == ErrorLaw.Ar1);
        return (panel, DynamicFactorModel.Fit(panel.Columns(panel.Length), structure, task.Get(Iterations), task.Get(Tolerance)),
            [.. blocks.SelectMany(named => Enumerable.Range(1, named.Block.Factors).Select(number => $"{named.Name}_{number}"))]);
    }
}
