using Archive.Core;

namespace Archive.Experiments.Contracts;

/// <summary>One model's accuracy at one horizon. A statistic that the sample cannot support is NaN.</summary>
/// <param name="Count">The forecasts scored.</param>
/// <param name="RmseRatio">To the benchmark's, on the same cases.</param>
/// <param name="Truth">The release that counts as the outcome, as it was asked for.</param>
internal sealed record ModelScore(
    string Model,
    int Horizon,
    int Count,
    double Rmse,
    double Mae,
    double RmseRatio,
    double DieboldMarianoP,
    double Bias,
    int Dropped,
    string Truth,
    string Target,
    string Transform
)
{
    public static Table ToTable(IEnumerable<ModelScore> scores) =>
        new(
            "scores",
            [
                "model",
                "horizon",
                "n",
                "rmse",
                "mae",
                "rmse_ratio",
                "dm_p",
                "bias",
                "dropped",
                "truth",
                "target",
                "transform",
            ],
            [.. scores.Select(score => score.ToRow())]
        )
        {
            Title = "Accuracy",
        };

    private object?[] ToRow() =>
        [Model, Horizon, Count, Rmse, Mae, RmseRatio, DieboldMarianoP, Bias, Dropped, Truth, Target, Transform];
}
