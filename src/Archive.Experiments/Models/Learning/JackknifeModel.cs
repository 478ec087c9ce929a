using Archive.Econometrics.Ensembles;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Learning;

/// <summary>
/// Jackknife model averaging over the autoregression, and the autoregression with each one predictor or factor at all
/// its lags.
/// </summary>
internal sealed class JackknifeModel : LinearModel
{
    public override string Kind => "jma";

    public override string Summary =>
        "Jackknife model averaging: one regression for each predictor, weighted by leave-one-out errors.";

    public override IReadOnlyList<Setting> Settings => [LearningProblem.Lags, LearningProblem.Factors];

    protected override LinearAnswer Fit(ForecastTask task)
    {
        var problem = LearningProblem.Of(task);
        var design = problem.Design;
        var additions = problem.Variables.Where(lags => design.Columns[lags[0]].Kind != RegressorKind.Target);
        int[] noAddition = [];
        int[][] models = [noAddition, .. additions];

        var averaging = JackknifeAveraging.Of(problem.Data, design.ColumnsOf(RegressorKind.Target), models);
        return new(problem, averaging.Average, () =>
            $"{averaging.Weights.Count(weight => weight > 0)} of the {models.Length} regressions have any weight."
        );
    }
}
