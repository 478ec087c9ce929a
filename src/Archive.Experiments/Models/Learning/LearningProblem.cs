using Archive.Econometrics.Supervised;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Learning;

/// <summary>
/// A design as the estimators take it. Models with the same lags and factors get the same one, and so share its Gram
/// matrix and ranks.
/// </summary>
internal sealed record LearningProblem(Design Design, TrainingSet Data)
{
    public static readonly Setting<int> Lags = Setting.Integer(
        "lags",
        4,
        1,
        400,
        "Values of the target, each factor and each predictor, from the newest back."
    );
    public static readonly Setting<int> Factors = Setting.Integer(
        "factors",
        4,
        0,
        100,
        "Principal components that join the predictors."
    );

    private const int MinRows = 10;

    /// <summary>The target, the factors and every predictor, each at all its lags.</summary>
    public static LearningProblem Of(ForecastTask task)
    {
        var lags = task.Get(Lags);
        return Of(task, new DesignShape(lags, task.Get(Factors), FactorLags: lags, PredictorLags: lags));
    }

    public static LearningProblem Of(ForecastTask task, DesignShape shape) =>
        task.Sample.Once((task.Steps, shape), () => Of(task.Design(shape)));

    public static LearningProblem Of(Design design) =>
        new(design.RequireRows(MinRows), new TrainingSet(design.X, design.Y));

    /// <summary>The columns of each variable, in the design's order.</summary>
    public IEnumerable<int[]> Variables =>
        Enumerable
            .Range(0, Data.Columns)
            .GroupBy(column => (Design.Columns[column].Kind, Design.Columns[column].Name))
            .Select(lags => lags.ToArray());
}
