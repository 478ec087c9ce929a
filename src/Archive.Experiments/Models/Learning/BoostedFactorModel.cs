using Archive.Econometrics.Ensembles;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Learning;

/// <summary>Bai and Ng's (2009) boosting over the lags of the target and of the principal components.</summary>
internal sealed class BoostedFactorModel : LinearModel
{
    private const int StepsPerVariable = 10;
    private static readonly Setting<int> Lags = Setting.Integer(
        "lags",
        5,
        1,
        400,
        "Values of the target and each factor, from the newest back."
    );
    private static readonly Setting<int?> Factors = Setting.OptionalInteger(
        "factors",
        1,
        1000,
        "Principal components to choose from; without it, all of them."
    );
    private static readonly Setting<double> StepLength = Setting.Number(
        "step_length",
        0.2,
        0.001,
        1,
        "How much of each step's fit is taken."
    );
    private static readonly Setting<int?> MaxSteps = Setting.OptionalInteger(
        "max_steps",
        1,
        100_000,
        "The most steps; without it, ten for each series."
    );

    public override string Kind => "boosted-factor";

    public override string Summary =>
        "Boosting that picks among the lags of the target and of the principal components, until BIC rises.";

    public override IReadOnlyList<Setting> Settings => [Lags, Factors, StepLength, MaxSteps];

    protected override LinearAnswer Fit(ForecastTask task)
    {
        var predictors = task.Sample.Panel.RequirePredictors().Predictors.Count;
        var lags = task.Get(Lags);
        var shape = new DesignShape(lags, Factors: task.Get(Factors) ?? predictors, FactorLags: lags);
        var problem = LearningProblem.Of(task, shape);

        var maxSteps = task.Get(MaxSteps) ?? StepsPerVariable * (predictors + 1);
        var last = new Boosting(task.Get(StepLength)).StopByBic(problem.Data, maxSteps);
        return new(problem, last.Fit, () => $"Boosting stopped after {last.Number} steps.");
    }
}
