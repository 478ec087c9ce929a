using Archive.Core;
using Archive.Econometrics.Regimes;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Indexes;

/// <summary>Ferreira and Castelar's MSDI. The intercept always switches.</summary>
internal sealed class MarkovIndex : Forecaster
{
    private static readonly Setting<bool> Slopes = Setting.Flag(
        "switch_slopes",
        true,
        "True gives each regime its own slopes."
    );
    private static readonly Setting<bool> Variance = Setting.Flag(
        "switch_variance",
        true,
        "True gives each regime its own variance."
    );
    private static readonly Setting<IReadOnlyList<TimePeriod>> Interventions = Setting.Periods(
        "interventions",
        "Outlying periods, each of which gets a dummy once it is in the sample."
    );
    private static readonly string[] Names = ["low", "high"];

    public override string Kind => "markov-di";

    public override string Summary =>
        "Diffusion index with two unseen regimes that follow a Markov chain; with their probabilities and durations.";

    public override IReadOnlyList<Setting> Settings =>
        [.. IndexForm.OneFactor.Settings, Slopes, Variance, Interventions];

    public override ForecastResult Forecast(ForecastTask task)
    {
        var (equation, fit) = Fit(task);
        return ForecastResult.Of(equation.Forecast(Expected(fit, task.Steps)));
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var (equation, fit) = Fit(task);
        object?[] Row(string name, Func<Regime, double> value) => [name, value(fit.Regimes[0]), value(fit.Regimes[1])];
        return
        [
            equation.Contributions(
                Expected(fit, task.Steps),
                "the regimes' coefficients, weighted by their probabilities"
            ),
            new(
                "regimes",
                ["quantity", .. Names],
                [
                    .. equation.Terms.Select((term, k) => Row(term, regime => regime.Coefficients[k])),
                    Row("variance", regime => regime.Variance),
                    Row("probability of staying", regime => regime.Stay),
                    Row("expected duration", regime => regime.ExpectedDuration),
                    ["probability in the period forecast", .. fit.Ahead(task.Steps)],
                    Row("forecast", regime => equation.Forecast(regime.Coefficients)),
                ]
            )
            {
                Title = $"The regimes (log likelihood {Table.Text(fit.LogLikelihood)})",
            },
            new(
                "regime-probabilities",
                ["period", "value", "filtered", "smoothed"],
                [
                    .. equation.Periods.Select(
                        (period, row) => new object?[] { period, equation.Y[row], fit.Filtered[row], fit.Smoothed[row] }
                    ),
                ]
            )
            {
                Title = "The probability of the low regime, given the rows up to each period and given all",
            },
        ];
    }

    private static double[] Expected(RegimeFilter fit, int steps)
    {
        var chances = fit.Ahead(steps);
        return
        [
            .. fit.Regimes[0]
                .Coefficients.Zip(fit.Regimes[1].Coefficients, (low, high) => chances[0] * low + chances[1] * high),
        ];
    }

    private static (Equation Equation, RegimeFilter Fit) Fit(ForecastTask task)
    {
        var plain = Equation.Of(task, IndexForm.OneFactor.Design(task));
        var equation = Enumerable
            .Range(0, plain.Y.Length)
            .Where(row =>
                task.Get(Interventions)
                    .Any(period =>
                        period.FirstDay <= plain.Periods[row].LastDay && plain.Periods[row].FirstDay <= period.LastDay
                    )
            )
            .Aggregate(plain, (before, row) => before.WithDummy(row));
        return (
            equation,
            MarkovSwitching.Fit(equation.X, equation.Y, task.Get(Slopes) ? plain.X.Columns : 1, task.Get(Variance))
        );
    }
}
