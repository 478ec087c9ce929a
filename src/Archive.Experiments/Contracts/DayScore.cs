using Archive.Core;

namespace Archive.Experiments.Contracts;

/// <summary>The accuracy of some nowcasts, beside that of forecasting each of their periods once.</summary>
/// <param name="RmseGain">The share of the once-a-period error that updating takes away.</param>
internal sealed record NowcastAccuracy(
    int Count,
    double Rmse,
    double Mae,
    double RmseRatio,
    double MaeRatio,
    double MonthlyRmse,
    double MonthlyMae,
    double RmseGain,
    double MaeGain,
    string Target,
    string Transform
)
{
    public static IReadOnlyList<string> Columns { get; } =
    [
        "n",
        "rmse",
        "mae",
        "rmse_ratio",
        "mae_ratio",
        "monthly_rmse",
        "monthly_mae",
        "rmse_gain",
        "mae_gain",
        "target",
        "transform",
    ];

    public object?[] ToCells() =>
        [Count, Rmse, Mae, RmseRatio, MaeRatio, MonthlyRmse, MonthlyMae, RmseGain, MaeGain, Target, Transform];
}

/// <summary>One model's accuracy so many business days before the release.</summary>
internal sealed record DayScore(string Model, int DaysToRelease, NowcastAccuracy Accuracy)
{
    public static Table ToTable(IEnumerable<DayScore> scores) =>
        new(
            "by-days",
            ["model", "days_to_release", .. NowcastAccuracy.Columns],
            [.. scores.Select(score => score.ToRow())]
        )
        {
            Title = "Accuracy by business days to release",
        };

    private object?[] ToRow() => [Model, DaysToRelease, .. Accuracy.ToCells()];
}
