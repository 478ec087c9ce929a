using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regimes;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;
using Errors = Archive.Econometrics.Regression.Errors;
using Ols = Archive.Econometrics.Regression.Ols;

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
        var (equation, variables, fit, now) = fitted;
        var test = HansenTest.Of(fit, task.Get(Draws), new Rng(task.Seed, Kind));
        double[] lowErrors = fit.Low.StandardErrors(Errors.Hc0),
            highErrors = fit.High.StandardErrors(Errors.Hc0);
        object?[] Row(string variable, Cut? best, SupWald? wald) =>
            [variable, best?.Threshold, best?.ResidualSumOfSquares, wald?.Statistic, wald?.P];
        return
        [
            equation.Contributions(
                fitted.Regime.Coefficients,
                $"the {(fitted.Regime == fit.Low ? "low" : "high")} regime"
            ),
            new(
                "regimes",
                ["term", "low", "low_se", "high", "high_se"],
                [
                    .. equation.Terms.Select(
                        (term, k) =>
                            new object?[]
                            {
                                term,
                                fit.Low.Coefficients[k],
                                lowErrors[k],
                                fit.High.Coefficients[k],
                                highErrors[k],
                            }
                    ),
                ]
            )
            {
                Title = "The regimes, with robust standard errors",
                Notes =
                [
                    $"The low regime holds the {fit.Low.Rows} of {equation.Y.Length} rows in which the {variables[fit.Variable].Name} "
                        + $"is at most {Table.Text(fit.Best.Threshold)}. It is now {Table.Text(now)}.",
                ],
            },
            new(
                "threshold-test",
                ["variable", "threshold", "ssr", "sup_wald", "p"],
                [
                    .. variables.Select(
                        (variable, at) =>
                            Row(
                                variable.Name,
                                fit.Orderings[at].Cuts.MinBy(cut => cut.ResidualSumOfSquares),
                                test.ByVariable[at]
                            )
                    ),
                    Row("any", fit.Best, test.Overall),
                ]
            )
            {
                Title = $"Hansen's test of no threshold ({task.Get(Draws)} bootstrap draws)",
                Notes = ["Only the last row's p-value allows for the search over the variables."],
            },
        ];
    }

    protected override void Check(SettingValues settings)
    {
        if (settings.Get(Delays).Count == 0)
            throw settings.Refuse(Delays, "The list of delays is empty.", "Write delays = [1, 2, 3, 4].");
    }

    private static Fitted Fit(ForecastTask task)
    {
        var regressors = IndexForm.OneFactor.Design(task).Columns;
        var variables = Variables(task).ToArray();
        var design = new Design(task.Sample.Y, task.Steps, [.. regressors, .. variables]);
        var equation = Equation.Of(task, design, regressors.Count);
        var fit = ThresholdRegression.Fit(
            equation.X,
            equation.Y,
            [.. variables.Select((_, at) => design.X.Column(regressors.Count + at).ToArray())],
            task.Get(Trim)
        );
        return new(equation, variables, fit, design.Now[regressors.Count + fit.Variable]);
    }

    private static IEnumerable<Regressor> Variables(ForecastTask task)
    {
        var y = task.Sample.Y;
        var kinds = task.Get(Differences);
        foreach (var delay in task.Get(Delays).Distinct().Order())
        {
            if (kinds != Difference.Long)
                yield return new(RegressorKind.Other, $"short difference at delay {delay}", y, delay - 1);
            // At delay 1 the two are the same.
            if (kinds == Difference.Long || (kinds == Difference.Both && delay > 1))
                yield return new(RegressorKind.Other, $"long difference at delay {delay}", Sums(delay));
        }

        double[] Sums(int count) =>
            [.. y.Select((_, t) => t + 1 < count ? double.NaN : Vectors.Sum(y.AsSpan(t + 1 - count, count)))];
    }

    /// <param name="Now">The chosen variable's newest value.</param>
    private sealed record Fitted(Equation Equation, Regressor[] Variables, ThresholdRegression Fit, double Now)
    {
        public Ols Regime => Fit.RegimeAt(Now);
    }
}
