using Archive.Core;
using Archive.Econometrics.Combinations;
using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models;

/// <summary>
/// A weighted mean of other models' forecasts. Weights come from their recorded forecasts at the same horizon and the
/// outcomes known at the origin, one for each past period. A model that failed at this origin is left out.
/// </summary>
internal sealed class Combination : Forecaster
{
    private static readonly Setting<Weighting> Method = Setting.Choice(
        "method",
        new(
            ("mean", Weighting.Mean),
            ("median", Weighting.Median),
            ("regression", Weighting.Regression),
            ("constrained", Weighting.Constrained),
            ("inverse-mse", Weighting.InverseMse),
            ("mcs", Weighting.Mcs)
        ),
        Weighting.Mean,
        "How the forecasts are weighted."
    );
    private static readonly Setting<IReadOnlyList<string>> Members = Setting.Texts(
        "models",
        [],
        "The models to combine; without it, all above that stand alone."
    );
    private static readonly Setting<int?> MinErrors = Setting.OptionalInteger(
        "min_errors",
        1,
        100_000,
        "Weights are equal until that many outcomes are known; "
            + "without it, 8, or twice the number of coefficients if that is more."
    );
    private static readonly Setting<int?> MaxErrors = Setting.OptionalInteger(
        "max_errors",
        1,
        100_000,
        "Uses only that many of the latest outcomes; without it, all."
    );
    private static readonly Setting<double> Confidence = Setting.Number(
        "confidence",
        0.9,
        0.5,
        0.999,
        "The level of the model confidence set."
    );

    private enum Weighting
    {
        Mean,
        Median,
        Regression,
        Constrained,
        InverseMse,
        Mcs,
    }

    public override string Kind => "combine";

    public override string Summary =>
        "Other models' forecasts combined, with weights from the errors known at the origin.";

    public override IReadOnlyList<Setting> Settings => [Method, Members, MinErrors, MaxErrors, Confidence];

    public override IReadOnlyList<string> DependsOn(SettingValues settings, IReadOnlyList<string> above)
    {
        var listed = settings.Get(Members);
        if (listed.Count > 0)
            return [.. listed.Distinct()];

        if (above.Count == 0)
            throw settings.Refuse(
                Members,
                "'combine' has no model above it.",
                "List it below the models that it combines."
            );

        return above;
    }

    public override ForecastResult Forecast(ForecastTask task)
    {
        var fit = Fit(task);
        return ForecastResult.Of(fit.Weights.Apply(fit.Forecasts));
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var fit = Fit(task);
        var rows = new List<object?[]>();
        foreach (var (model, forecast, weight) in fit.Models.Zip(fit.Forecasts, fit.Weights.Weights))
            rows.Add([model, forecast, weight, forecast * weight]);

        var intercept = fit.Weights.Intercept;
        if (intercept != 0)
            rows.Add(["(constant)", 1.0, intercept, intercept]);

        var table = new Table("weights", ["model", "forecast", "weight", "contribution"], rows)
        {
            Title = "Weights of the combination",
            Notes = [fit.Note],
        };
        return [table];
    }

    protected override void Check(SettingValues settings)
    {
        if (settings.Get(MaxErrors) < settings.Get(MinErrors))
            throw settings.Refuse(
                MaxErrors,
                "'max_errors' is below 'min_errors'.",
                "Raise the one or lower the other."
            );
    }

    private static FittedCombination Fit(ForecastTask task)
    {
        string[] models = [.. task.Dependencies.Where(model => task.CurrentOf(model) is not null)];
        if (models.Length == 0)
            throw new RefusalException(
                "model.no_base",
                "None of the models that it combines made a forecast at this origin.",
                "See the reasons recorded for them."
            );

        const string noErrorsUsed = "No past error is used.";
        var forecasts = Array.ConvertAll(models, model => task.CurrentOf(model)!.Value);
        var (weights, note) = task.Get(Method) switch
        {
            Weighting.Mean => (CombinationWeights.Equal(models.Length), noErrorsUsed),
            Weighting.Median => (CombinationWeights.Median(forecasts), noErrorsUsed),
            _ => WeighByPastErrors(task, models),
        };
        return new(models, forecasts, weights, note);
    }

    private static (CombinationWeights Weights, Sentence Note) WeighByPastErrors(ForecastTask task, string[] models)
    {
        var (past, outcomes) = History(task, models);
        var needed = OutcomesNeeded(task, models.Length);
        if (outcomes.Length < needed)
        {
            Sentence note =
                $"The weights are equal: estimating them takes {Counts.Of(needed, "known outcome")}, "
                + $"and it has {outcomes.Length}.";
            return (CombinationWeights.Equal(models.Length), note);
        }

        var weights = task.Get(Method) switch
        {
            Weighting.Regression => CombinationWeights.Regression(past, outcomes),
            Weighting.Constrained => CombinationWeights.Constrained(past, outcomes),
            Weighting.InverseMse => CombinationWeights.InverseMse(past, outcomes),
            _ => CombinationWeights.ConfidenceSet(
                past,
                outcomes,
                task.Get(Confidence),
                task.Horizon + 1,
                new Rng(task.Seed, "combine")
            ),
        };
        return (
            weights,
            $"The weights are estimated from {Counts.Of(outcomes.Length, "outcome")} known at the origin."
        );
    }

    private static int OutcomesNeeded(ForecastTask task, int models)
    {
        var (coefficients, minimum) = task.Get(Method) switch
        {
            Weighting.Regression => (models + 1, models + 2),
            Weighting.Constrained => (models - 1, models),
            Weighting.Mcs => (0, ModelConfidenceSet.MinOutcomes),
            _ => (0, 1),
        };
        var maxErrors = task.Get(MaxErrors) ?? int.MaxValue;
        if (maxErrors < minimum)
            throw new RefusalException(
                "setting.invalid",
                $"These weights take {minimum} outcomes, and 'max_errors' allows {maxErrors}.",
                "Raise it."
            );

        var byDefault = Math.Min(Math.Max(8, 2 * coefficients), maxErrors);
        return Math.Max(minimum, task.Get(MinErrors) ?? byDefault);
    }

    /// <summary>The past questions that all the models answered, oldest first.</summary>
    private static (Matrix Forecasts, double[] Outcomes) History(ForecastTask task, string[] models)
    {
        var answers = Array.ConvertAll(models, model =>
            task.ForecastsOf(model).ToDictionary(past => (past.Origin, past.Period), past => past.Value)
        );
        var answeredByAll = task.ForecastsOf(models[0])
            .Where(past => answers.All(model => model.ContainsKey((past.Origin, past.Period))));
        var rows = task.Comparable(answeredByAll).TakeLast(task.Get(MaxErrors) ?? int.MaxValue).ToArray();

        var forecasts = Matrix.Create(rows.Length, models.Length, (row, model) =>
            answers[model][(rows[row].Origin, rows[row].Period)]
        );
        return (forecasts, Array.ConvertAll(rows, row => row.Outcome));
    }

    /// <param name="Note">Where the weights come from, in a sentence.</param>
    private sealed record FittedCombination(
        string[] Models,
        double[] Forecasts,
        CombinationWeights Weights,
        Sentence Note
    );
}
