using Archive.Econometrics.Shrinkage;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Learning;

/// <summary>Ridge regression with the penalty chosen by BIC.</summary>
internal sealed class RidgeModel : LinearModel
{
    public override string Kind => "ridge";

    public override string Summary => "A penalty on the slopes' squares, chosen by BIC.";

    public override IReadOnlyList<Setting> Settings =>
        [LearningProblem.Lags, LearningProblem.Factors, PenalisedModel.Penalties];

    protected override LinearAnswer Fit(ForecastTask task)
    {
        var problem = LearningProblem.Of(task);
        var chosen = Ridge.ChooseByBic(problem.Data, task.Get(PenalisedModel.Penalties));
        return PenalisedModel.Answer(problem, chosen);
    }
}
