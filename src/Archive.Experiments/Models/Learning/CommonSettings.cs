using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Learning;

/// <summary>Settings that models of different families have in common.</summary>
internal static class CommonSettings
{
    public static readonly Setting<int> Block = Setting.Integer(
        "block",
        5,
        1,
        10_000,
        "Neighbouring rows drawn together; 1 is the ordinary bootstrap."
    );
    public static readonly Setting<double> Threshold = Setting.Number(
        "threshold",
        1.96,
        0,
        100,
        "The absolute t statistic that a predictor must exceed to be kept."
    );
}
