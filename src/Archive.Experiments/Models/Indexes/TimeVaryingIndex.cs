using Archive.Core;
using Archive.Econometrics.StateSpace;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Indexes;

/// <summary>Ferreira and Castelar's TVPDI.</summary>
internal sealed class TimeVaryingIndex : Forecaster
{
    private static readonly Setting<CoefficientLaw> Law = Setting.Choice(
        "coefficients",
        new(("stationary", CoefficientLaw.Stationary), ("random-walk", CoefficientLaw.RandomWalk)),
        CoefficientLaw.Stationary,
        "How each coefficient moves: as an AR(1), or as a random walk."
    );

    public override string Kind => "tvp-di";

    public override string Summary =>
        "Diffusion index whose coefficients vary over time, by Kalman filter and maximum likelihood.";

    public override IReadOnlyList<Setting> Settings => [.. IndexForm.OneFactor.Settings, Law];

    public override ForecastResult Forecast(ForecastTask task)
    {
        var (equation, fit) = Fit(task);
        return ForecastResult.Of(equation.Forecast(fit.Coefficients(task.Steps).Mean));
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var (equation, fit) = Fit(task);
        var model = fit.Model;
        var stationary = task.Get(Law) == CoefficientLaw.Stationary;
        return
        [
            equation.Contributions(fit.Coefficients(task.Steps).Mean, "the coefficients expected for the period"),
            new(
                "coefficient-laws",
                ["term", "mean", "persistence", "shock_sd"],
                [
                    .. equation.Terms.Select(
                        (term, k) =>
                            new object?[]
                            {
                                term,
                                stationary ? model.InitialMean[k] : null,
                                model.Transition[k, k],
                                Math.Sqrt(model.Shocks[k, k]),
                            }
                    ),
                ]
            )
            {
                Title = "How the coefficients move",
                Notes =
                [
                    $"Noise: standard deviation {Table.Text(Math.Sqrt(model.Noise[0, 0]))}. Log likelihood: {Table.Text(fit.Filter.LogLikelihood)}.",
                ],
            },
            new(
                "coefficient-paths",
                ["period", .. equation.Terms],
                [.. fit.Filter.Smooth().Select((state, row) => (object?[])[equation.Periods[row], .. state.Mean])]
            )
            {
                Title = "The coefficients in each period, given the whole sample",
            },
        ];
    }

    private static (Equation Equation, TimeVaryingRegression Fit) Fit(ForecastTask task)
    {
        var equation = Equation.Of(task, IndexForm.OneFactor.Design(task));
        return (equation, TimeVaryingRegression.Fit(equation.X, equation.Y, task.Get(Law)));
    }
}
