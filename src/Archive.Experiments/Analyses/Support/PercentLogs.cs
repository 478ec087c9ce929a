using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Analyses.Support;

/// <summary>Logarithms times 100, in which a change is a percentage. NaN stays NaN.</summary>
internal static class PercentLogs
{
    public static bool HasLogs(double[] values) => !Array.Exists(values, value => value <= 0);

    public static double[] Logs(double[] values) =>
        Array.ConvertAll(values, value => double.IsNaN(value) ? value : 100 * PortableMath.Log(value));

    /// <summary>The logs of a series that is always positive, and any other series as it is.</summary>
    public static double[] LogsIfPositive(double[] values) => HasLogs(values) ? Logs(values) : values;

    public static double Level(double log) => double.IsNaN(log) ? log : PortableMath.Exp(log / 100);

    /// <summary>Changes from the row before, with NaN in the first row.</summary>
    public static double[] Changes(double[] values) =>
        [.. values.Select((value, row) => row == 0 ? double.NaN : value - values[row - 1])];
}
