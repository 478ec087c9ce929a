using Archive.Core;
using Archive.Econometrics.Ensembles;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Learning;

/// <summary>Complete subset regressions.</summary>
internal sealed class CompleteSubsetModel : LinearModel
{
    private const double MaxRegressions = 10_000_000;
    private static readonly Setting<int> Candidates = Setting.Integer(
        "candidates",
        20,
        1,
        1000,
        "The columns kept, by their t statistic on their own."
    );
    private static readonly Setting<int> SubsetSize = Setting.Integer(
        "subset_size",
        4,
        1,
        50,
        "The columns in each regression."
    );

    public override string Kind => "csr";

    public override string Summary =>
        "Complete subset regressions: the average over all small subsets of the strongest predictors.";

    public override IReadOnlyList<Setting> Settings =>
        [LearningProblem.Lags, LearningProblem.Factors, Candidates, SubsetSize];

    protected override void Check(SettingValues settings)
    {
        var candidates = settings.Get(Candidates);
        var size = settings.Get(SubsetSize);
        var blamed = settings.Has(SubsetSize) ? SubsetSize : Candidates;
        if (size > candidates)
            throw settings.Refuse(
                blamed,
                $"Subsets of {size} cannot be drawn from {candidates} candidates.",
                "Lower 'subset_size' or raise 'candidates'."
            );

        if (SubsetCount(candidates, size) > MaxRegressions)
            throw settings.Refuse(
                blamed,
                $"Subsets of {size} from {candidates} make over ten million regressions.",
                "Lower 'subset_size' or 'candidates'."
            );
    }

    protected override LinearAnswer Fit(ForecastTask task)
    {
        var problem = LearningProblem.Of(task);
        var subsets = new CompleteSubsets(task.Get(Candidates), task.Get(SubsetSize));
        Sentence note = $"It is the average over all subsets of up to {subsets.SubsetSize} of the strongest columns.";
        return new(problem, subsets.Fit(problem.Data), () => note);
    }

    /// <summary>The binomial coefficient, as a double since it can be vast.</summary>
    private static double SubsetCount(int candidates, int size)
    {
        var count = 1.0;
        for (var chosen = 0; chosen < size; chosen++)
            count = count * (candidates - chosen) / (chosen + 1);

        return count;
    }
}
