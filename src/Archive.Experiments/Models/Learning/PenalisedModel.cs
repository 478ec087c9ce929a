using Archive.Core;
using Archive.Econometrics.Shrinkage;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Learning;

/// <summary>The lasso, the elastic net and the adaptive form of each, with the penalty chosen by BIC.</summary>
internal sealed class PenalisedModel(bool mixesInRidge, bool isAdaptive) : LinearModel
{
    public static readonly Setting<int> Penalties = Setting.Integer(
        "penalties",
        PenaltyPath.DefaultLength,
        2,
        10_000,
        "How many penalties BIC chooses among."
    );
    private static readonly Setting<double> Alpha = Setting.Number(
        "alpha",
        0.5,
        0.001,
        1,
        "The lasso's share of the penalty; the rest is ridge's."
    );

    public override string Kind =>
        (mixesInRidge, isAdaptive) switch
        {
            (false, false) => "lasso",
            (false, true) => "adaptive-lasso",
            (true, false) => "elastic-net",
            (true, true) => "adaptive-elastic-net",
        };

    public override string Summary =>
        (mixesInRidge ? "A mix of the lasso's and ridge's penalties" : "A penalty on the slopes' absolute values")
        + (isAdaptive ? ", lighter on those that a first fit found large." : ", chosen by BIC.");

    public override IReadOnlyList<Setting> Settings =>
        mixesInRidge
            ? [LearningProblem.Lags, LearningProblem.Factors, Penalties, Alpha]
            : [LearningProblem.Lags, LearningProblem.Factors, Penalties];

    /// <summary>Shared, since the adaptive forms start from the plain fit, and a forest from one of them.</summary>
    public static LinearAnswer Fit(ForecastTask task, double alpha, bool isAdaptive)
    {
        var problem = LearningProblem.Of(task);
        var penalties = task.Get(Penalties);
        return task.Sample.Once((problem, alpha, isAdaptive, penalties), () =>
        {
            var net = new ElasticNet(alpha);
            if (isAdaptive)
            {
                var plain = Fit(task, alpha, isAdaptive: false).Fit;
                net = net.AdaptedTo(problem.Data.StandardisedSlopes(plain), problem.Data.Rows);
            }

            return Answer(problem, net.ChooseByBic(problem.Data, penalties));
        });
    }

    public static LinearAnswer Answer(LearningProblem problem, PathPoint chosen) =>
        new(problem, chosen.Fit(), () => Describe(chosen));

    protected override LinearAnswer Fit(ForecastTask task) => Fit(task, mixesInRidge ? task.Get(Alpha) : 1, isAdaptive);

    private static Sentence Describe(PathPoint chosen) =>
        $"BIC chose the penalty {chosen.Lambda:G4}, with {chosen.DegreesOfFreedom:0.#} degrees of freedom.";
}
