using Archive.Core;
using Archive.Econometrics.Supervised;
using Archive.Experiments.Forecasting;

namespace Archive.Experiments.Models.Learning;

/// <summary>A linear fit to a problem.</summary>
/// <param name="Shares">
/// For each column, the share of the averaged regressions that use it; for a single regression, 1 or 0.
/// </param>
/// <param name="Note">What the estimator chose, in a sentence.</param>
internal sealed record LinearAnswer(LearningProblem Problem, LinearFit Fit, double[] Shares, Func<Sentence> Note)
{
    public LinearAnswer(LearningProblem problem, LinearFit fit, Func<Sentence> note)
        : this(problem, fit, Array.ConvertAll(fit.Slopes, slope => slope == 0 ? 0.0 : 1), note) { }

    public LinearAnswer(LearningProblem problem, AveragedFit average, Func<Sentence> note)
        : this(problem, average.Fit, average.Shares, note) { }
}

/// <summary>A model whose forecast is linear in its design's columns. All such are explained in one way.</summary>
internal abstract class LinearModel : Forecaster
{
    public sealed override ForecastResult Forecast(ForecastTask task)
    {
        var answer = Fit(task);
        return ForecastResult.Of(answer.Fit.Predict(answer.Problem.Design.Now));
    }

    public sealed override IReadOnlyList<Table> Explain(ForecastTask task) => Drivers.Of(Fit(task));

    protected abstract LinearAnswer Fit(ForecastTask task);
}
