using Archive.Core;
using Archive.Econometrics.Combinations;
using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models;

/// <summary>
/// A weighted mean of other models' forecasts. Weights come from their recorded forecasts at the same horizon and the outcomes known at the origin,
/// one for each past period. A model that failed at this origin is left out.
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
    private static readonly Setting<int?> Fewest = Setting.OptionalInteger(
        "min_errors",
        1,
        100_000,
        "Weights are equal until that many outcomes are known; without it, 8, or twice the number of coefficients if that is more."
    );
    private static readonly Setting<int?> Most = Setting.OptionalInteger(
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

    public override IReadOnlyList<Setting> Settings => [Method, Members, Fewest, Most, Confidence];

    public override IReadOnlyList<string> DependsOn(SettingValues settings, IReadOnlyList<string> above) =>
        settings.Get(Members).Count > 0 ? [.. settings.Get(Members).Distinct()]
        : above.Count > 0 ? above
        : throw settings.Refuse(
            Members,
            "'combine' has no model above it.",
            "List it below the models that it combines."
        );

    public override ForecastResult Forecast(ForecastTask task)
    {
        var fit = Fit(task);
        return ForecastResult.Of(fit.Weights.Apply(fit.Forecasts));
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var (models, forecasts, weights, note) = Fit(task);
        List<object?[]> rows =
        [
            .. models.Select(
                (model, at) =>
                    new object?[] { model, forecasts[at], weights.Weights[at], forecasts[at] * weights.Weights[at] }
            ),
        ];
        if (weights.Intercept != 0)
            rows.Add(["(constant)", 1.0, weights.Intercept, weights.Intercept]);
        return
        [
            new("weights", ["model", "forecast", "weight", "contribution"], rows)
            {
                Title = "Weights of the combination",
                Notes = [note],
            },
        ];
    }

    protected override void Check(SettingValues settings)
    {
        if (settings.Get(Most) < settings.Get(Fewest))
            throw settings.Refuse(Most, "'max_errors' is below 'min_errors'.", "Raise the one or lower the other.");
    }

    private static (string[] Models, double[] Forecasts, CombinationWeights Weights, string Note) Fit(ForecastTask task)
    {
        string[] models = [.. task.Dependencies.Where(model => task.CurrentOf(model) is not null)];
        if (models.Length == 0)
            throw new RefusalException(
                "model.no_base",
                "None of the models that it combines made a forecast at this origin.",
                "See the reasons recorded for them."
            );
        var forecasts = Array.ConvertAll(models, model => task.CurrentOf(model)!.Value);
        var method = task.Get(Method);
        if (method is Weighting.Mean or Weighting.Median)
            return (
                models,
                forecasts,
                method == Weighting.Mean
                    ? CombinationWeights.Equal(models.Length)
                    : CombinationWeights.Median(forecasts),
                "No past error is used."
            );

        var (past, outcomes) = History(task, models);
        if (Needed(task, method, models.Length) is var needed && outcomes.Length < needed)
            return (
                models,
                forecasts,
                CombinationWeights.Equal(models.Length),
                $"The weights are equal: estimating them takes {Counts.Of(needed, "known outcome")}, and it has {outcomes.Length}."
            );
        var weights = method switch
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
            models,
            forecasts,
            weights,
            $"The weights are estimated from {Counts.Of(outcomes.Length, "outcome")} known at the origin."
        );
    }

    private static int Needed(ForecastTask task, Weighting method, int models)
    {
        var (coefficients, least) = method switch
        {
            Weighting.Regression => (models + 1, models + 2),
            Weighting.Constrained => (models - 1, models),
            Weighting.Mcs => (0, ModelConfidenceSet.MinOutcomes),
            _ => (0, 1),
        };
        if (task.Get(Most) < least)
            throw new RefusalException(
                "setting.invalid",
                $"These weights take {least} outcomes, and 'max_errors' allows {task.Get(Most)}.",
                "Raise it."
            );
        return Math.Max(
            least,
            task.Get(Fewest) ?? Math.Min(Math.Max(8, 2 * coefficients), task.Get(Most) ?? int.MaxValue)
        );
    }

    /// <summary>The past questions that all the models answered, oldest first.</summary>
    private static (Matrix Forecasts, double[] Outcomes) History(ForecastTask task, string[] models)
    {
        var answers = Array.ConvertAll(models, model =>
            task.ForecastsOf(model).ToDictionary(past => (past.Origin, past.Period), past => past.Value)
        );
        PastForecast[] rows =
        [
            .. task.Comparable(
                    task.ForecastsOf(models[0])
                        .Where(past => answers.All(model => model.ContainsKey((past.Origin, past.Period))))
                )
                .TakeLast(task.Get(Most) ?? int.MaxValue),
        ];
        return (
            Matrix.Create(rows.Length, models.Length, (row, model) =>
                answers[model][(rows[row].Origin, rows[row].Period)]
            ),
            Array.ConvertAll(rows, row => row.Outcome)
        );
    }
}
