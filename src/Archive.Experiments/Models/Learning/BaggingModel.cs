using Archive.Econometrics.Ensembles;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Learning;

/// <summary>Bagged pre-test regressions.</summary>
internal sealed class BaggingModel : LinearModel
{
    private static readonly Setting<int> Samples = Setting.Integer("samples", 100, 1, 100_000, "Bootstrap samples.");
    private static readonly Setting<int?> MaxColumns = Setting.OptionalInteger(
        "max_columns",
        1,
        10_000,
        "The most columns in one regression; without it, a fifth of the rows."
    );

    public override string Kind => "bagging";

    public override string Summary =>
        "The average over bootstrap samples of regressions on the predictors that pass a t test.";

    public override IReadOnlyList<Setting> Settings =>
        [
            LearningProblem.Lags,
            LearningProblem.Factors,
            Samples,
            CommonSettings.Block,
            CommonSettings.Threshold,
            MaxColumns,
        ];

    protected override LinearAnswer Fit(ForecastTask task)
    {
        var problem = LearningProblem.Of(task);
        var bagging = new Bagging(
            task.Get(Samples),
            task.Get(CommonSettings.Block),
            task.Get(CommonSettings.Threshold),
            task.Get(MaxColumns)
        );
        var average = bagging.Fit(problem.Data, new Rng(task.Seed, Kind), task.Threads);
        return new(problem, average, () => $"It is the average of {bagging.Samples} regressions.");
    }
}
