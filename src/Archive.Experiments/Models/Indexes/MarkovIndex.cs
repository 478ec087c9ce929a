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
    private static readonly string[] RegimeNames = ["low", "high"];

    public override string Kind => "markov-di";

    public override string Summary =>
        "Diffusion index with two unseen regimes that follow a Markov chain; with their probabilities and durations.";

    public override IReadOnlyList<Setting> Settings =>
        [.. IndexForm.OneFactor.Settings, Slopes, Variance, Interventions];

    public override ForecastResult Forecast(ForecastTask task)
    {
        var (equation, fit) = Fit(task);
        return ForecastResult.Of(equation.Forecast(ExpectedCoefficients(fit, task.Steps)));
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var (equation, fit) = Fit(task);
        var contributions = equation.Contributions(
            ExpectedCoefficients(fit, task.Steps),
            "the regimes' coefficients, weighted by their probabilities"
        );
        return [contributions, RegimesTable(equation, fit, task.Steps), ProbabilitiesTable(equation, fit)];
    }

    private static Table RegimesTable(Equation equation, RegimeFilter fit, int steps)
    {
        List<object?[]> rows =
        [
            .. equation.Terms.Select((term, index) => Row(term, regime => regime.Coefficients[index])),
            Row("variance", regime => regime.Variance),
            Row("probability of staying", regime => regime.Stay),
            Row("expected duration", regime => regime.ExpectedDuration),
            ["probability in the period forecast", .. fit.Ahead(steps)],
            Row("forecast", regime => equation.Forecast(regime.Coefficients)),
        ];
        return new("regimes", ["quantity", .. RegimeNames], rows)
        {
            Title = $"The regimes (log likelihood {Table.Text(fit.LogLikelihood)})",
        };

        object?[] Row(string name, Func<Regime, double> value) => [name, value(fit.Regimes[0]), value(fit.Regimes[1])];
    }

    private static Table ProbabilitiesTable(Equation equation, RegimeFilter fit)
    {
        var rows = new List<object?[]>();
        foreach (var (row, period) in equation.Periods.Index())
            rows.Add([period, equation.Y[row], fit.Filtered[row], fit.Smoothed[row]]);

        return new("regime-probabilities", ["period", "value", "filtered", "smoothed"], rows)
        {
            Title = "The probability of the low regime, given the rows up to each period and given all",
        };
    }

    private static double[] ExpectedCoefficients(RegimeFilter fit, int steps)
    {
        var probabilities = fit.Ahead(steps);
        var pairs = fit.Regimes[0].Coefficients.Zip(fit.Regimes[1].Coefficients);
        return [.. pairs.Select(pair => probabilities[0] * pair.First + probabilities[1] * pair.Second)];
    }

    private static (Equation Equation, RegimeFilter Fit) Fit(ForecastTask task)
    {
        var plain = Equation.Of(task, IndexForm.OneFactor.Design(task));
        var equation = plain;
        foreach (var (row, period) in plain.Periods.Index())
        {
            if (task.Get(Interventions).Any(intervention => Overlap(intervention, period)))
                equation = equation.WithDummy(row);
        }

        var switchingColumns = task.Get(Slopes) ? plain.X.Columns : 1;
        return (equation, MarkovSwitching.Fit(equation.X, equation.Y, switchingColumns, task.Get(Variance)));
    }

    private static bool Overlap(TimePeriod one, TimePeriod other) =>
        one.FirstDay <= other.LastDay && other.FirstDay <= one.LastDay;
}
