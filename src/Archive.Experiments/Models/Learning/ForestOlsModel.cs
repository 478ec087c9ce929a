using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Learning;

/// <summary>RF/OLS: small trees choose the columns, and least squares fits them.</summary>
internal sealed class ForestOlsModel : LinearModel
{
    private static readonly Setting<int> Leaves = Setting.Integer("leaves", 20, 2, 1000, "The most leaves in a tree.");

    public override string Kind => "forest-ols";

    public override string Summary =>
        "The average of regressions on the columns that each small tree of a forest splits on.";

    public override IReadOnlyList<Setting> Settings => [.. ForestModel.ForestSettings, Leaves];

    protected override LinearAnswer Fit(ForecastTask task)
    {
        var problem = LearningProblem.Of(task);
        var average = ForestModel.ForestOf(task, problem.Data).FitLinear(task.Get(Leaves), task.Threads);
        return new(problem, average, () => "It is the average of one regression for each tree.");
    }
}
