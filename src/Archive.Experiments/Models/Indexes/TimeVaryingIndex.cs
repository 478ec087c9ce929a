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
        var expected = fit.Coefficients(task.Steps).Mean;
        var contributions = equation.Contributions(expected, "the coefficients expected for the period");
        return [contributions, LawsTable(equation, fit, task.Get(Law)), PathsTable(equation, fit)];
    }

    private static Table LawsTable(Equation equation, TimeVaryingRegression fit, CoefficientLaw law)
    {
        var model = fit.Model;
        var rows = new List<object?[]>();
        foreach (var (index, term) in equation.Terms.Index())
        {
            double? mean = law == CoefficientLaw.Stationary ? model.InitialMean[index] : null;
            rows.Add([term, mean, model.Transition[index, index], Math.Sqrt(model.Shocks[index, index])]);
        }

        var noise = Table.Text(Math.Sqrt(model.Noise[0, 0]));
        return new("coefficient-laws", ["term", "mean", "persistence", "shock_sd"], rows)
        {
            Title = "How the coefficients move",
            Notes = [$"Noise: standard deviation {noise}. Log likelihood: {Table.Text(fit.Filter.LogLikelihood)}."],
        };
    }

    private static Table PathsTable(Equation equation, TimeVaryingRegression fit)
    {
        var rows = new List<object?[]>();
        foreach (var (row, state) in fit.Filter.Smooth().Index())
            rows.Add([equation.Periods[row], .. state.Mean]);

        return new("coefficient-paths", ["period", .. equation.Terms], rows)
        {
            Title = "The coefficients in each period, given the whole sample",
        };
    }

    private static (Equation Equation, TimeVaryingRegression Fit) Fit(ForecastTask task)
    {
        var equation = Equation.Of(task, IndexForm.OneFactor.Design(task));
        return (equation, TimeVaryingRegression.Fit(equation.X, equation.Y, task.Get(Law)));
    }
}
