using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regimes;
using Archive.Econometrics.Regression;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Indexes;

/// <summary>Ferreira and Castelar's TARDI.</summary>
internal sealed class ThresholdIndex : Forecaster
{
    private static readonly Setting<Difference> Differences = Setting.Choice(
        "differences",
        new(("short", Difference.Short), ("long", Difference.Long), ("both", Difference.Both)),
        Difference.Both,
        "The threshold variables to try at delay d: "
            + "the target's dth newest value (short), or the sum of its newest d (long)."
    );
    private static readonly Setting<IReadOnlyList<int>> Delays = Setting.Integers(
        "delays",
        [1, 2, 3, 4],
        1,
        60,
        "The delays to try."
    );
    private static readonly Setting<double> Trim = Setting.Number(
        "trim",
        0.15,
        0.01,
        0.45,
        "The least share of the rows in each regime."
    );
    private static readonly Setting<int> Draws = Setting.Integer(
        "draws",
        1000,
        19,
        100_000,
        "Bootstrap draws for Hansen's test, which only 'explain' runs."
    );

    private enum Difference
    {
        Short,
        Long,
        Both,
    }

    public override string Kind => "threshold-di";

    public override string Summary =>
        "Diffusion index with two regimes, divided by a threshold in the target's recent values; with Hansen's test.";

    public override IReadOnlyList<Setting> Settings =>
        [.. IndexForm.OneFactor.Settings, Differences, Delays, Trim, Draws];

    public override ForecastResult Forecast(ForecastTask task)
    {
        var fitted = Fit(task);
        return ForecastResult.Of(fitted.Equation.Forecast(fitted.Regime.Coefficients));
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var fitted = Fit(task);
        var test = HansenTest.Of(fitted.Fit, task.Get(Draws), new Rng(task.Seed, Kind));
        var regimeName = fitted.Regime == fitted.Fit.Low ? "low" : "high";
        var contributions = fitted.Equation.Contributions(fitted.Regime.Coefficients, $"the {regimeName} regime");
        return [contributions, RegimesTable(fitted), TestTable(fitted, test, task.Get(Draws))];
    }

    protected override void Check(SettingValues settings)
    {
        if (settings.Get(Delays).Count == 0)
            throw settings.Refuse(Delays, "The list of delays is empty.", "Write delays = [1, 2, 3, 4].");
    }

    private static Table RegimesTable(FittedThreshold fitted)
    {
        var (equation, variables, fit, now) = fitted;
        var lowErrors = fit.Low.StandardErrors(CovarianceEstimator.Hc0);
        var highErrors = fit.High.StandardErrors(CovarianceEstimator.Hc0);
        var rows = new List<object?[]>();
        foreach (var (index, term) in equation.Terms.Index())
            rows.Add([
                term,
                fit.Low.Coefficients[index],
                lowErrors[index],
                fit.High.Coefficients[index],
                highErrors[index],
            ]);

        Sentence note =
            $"The low regime holds the {fit.Low.Rows} of {equation.Y.Length} rows "
            + $"in which the {variables[fit.Variable].Name} is at most {Table.Text(fit.Best.Threshold)}. "
            + $"It is now {Table.Text(now)}.";
        return new("regimes", ["term", "low", "low_se", "high", "high_se"], rows)
        {
            Title = "The regimes, with robust standard errors",
            Notes = [note],
        };
    }

    private static Table TestTable(FittedThreshold fitted, HansenTest test, int draws)
    {
        var rows = new List<object?[]>();
        foreach (var (index, variable) in fitted.Variables.Index())
        {
            var best = fitted.Fit.Orderings[index].Cuts.MinBy(cut => cut.ResidualSumOfSquares);
            rows.Add(Row(variable.Name, best, test.ByVariable[index]));
        }

        rows.Add(Row("any", fitted.Fit.Best, test.Overall));
        return new("threshold-test", ["variable", "threshold", "ssr", "sup_wald", "p"], rows)
        {
            Title = $"Hansen's test of no threshold ({draws} bootstrap draws)",
            Notes = ["Only the last row's p-value allows for the search over the variables."],
        };

        static object?[] Row(string variable, ThresholdCut? best, SupWald? wald) =>
            [variable, best?.Threshold, best?.ResidualSumOfSquares, wald?.Statistic, wald?.P];
    }

    private static FittedThreshold Fit(ForecastTask task)
    {
        var regressors = IndexForm.OneFactor.Design(task).Columns;
        var variables = ThresholdVariables(task).ToArray();

        // One design holds both, so that they have the same rows.
        var design = new Design(task.Sample.Y, task.Steps, [.. regressors, .. variables]);
        var equation = Equation.Of(task, design, regressors.Count);
        var variableColumns = Enumerable.Range(regressors.Count, variables.Length);
        var variableValues = variableColumns.Select(column => design.X.Column(column).ToArray());

        var fit = ThresholdRegression.Fit(equation.X, equation.Y, [.. variableValues], task.Get(Trim));
        return new(equation, variables, fit, design.Now[regressors.Count + fit.Variable]);
    }

    private static IEnumerable<Regressor> ThresholdVariables(ForecastTask task)
    {
        var y = task.Sample.Y;
        var kinds = task.Get(Differences);
        foreach (var delay in task.Get(Delays).Distinct().Order())
        {
            if (kinds != Difference.Long)
                yield return new(RegressorKind.Other, $"short difference at delay {delay}", y, delay - 1);

            // At delay 1 the two are the same.
            if (kinds == Difference.Long || (kinds == Difference.Both && delay > 1))
                yield return new(RegressorKind.Other, $"long difference at delay {delay}", MovingSums(y, delay));
        }
    }

    private static double[] MovingSums(double[] values, int length)
    {
        var sums = new double[values.Length];
        for (var row = 0; row < sums.Length; row++)
        {
            var start = row + 1 - length;
            sums[row] = start < 0 ? double.NaN : Vectors.Sum(values.AsSpan(start, length));
        }

        return sums;
    }

    /// <param name="Now">The chosen variable's newest value.</param>
    private sealed record FittedThreshold(Equation Equation, Regressor[] Variables, ThresholdRegression Fit, double Now)
    {
        public Ols Regime => Fit.RegimeAt(Now);
    }
}
