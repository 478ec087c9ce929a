using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Indexes;

/// <summary>The coincident series as the paper uses them: logs, seasonally adjusted where a test finds seasons, and their growth.</summary>
internal sealed class CoincidentSeries
{
    private static readonly Setting<bool> Logs = Setting.Flag(
        "logs",
        true,
        "False for coincident series that are already 100 times a logarithm."
    );
    private static readonly Setting<double?> Ranges = Setting.OptionalNumber(
        "outliers",
        0.5,
        1000,
        "In estimation, replaces growth this many interquartile ranges from its median; without it, nothing is replaced."
    );

    private readonly double? _ranges;

    public CoincidentSeries(AnalysisTask task)
    {
        _ranges = task.Get(Ranges);
        var read = Aligned.Read(task, task.Series);
        var logs = (task.Get(Logs) ? read.Logs("Name series in levels, or set logs to false.") : read).Independent();
        double[][] columns = [.. logs.Series.Select((_, column) => logs.Column(column))];
        var adjusted = Array.ConvertAll(columns, column => SeasonalAdjustment.IfSeasonal(column, logs.PerYear));
        IsAdjusted = [.. adjusted.Zip(columns, (after, before) => after != before)];
        Levels = logs with { Values = Matrix.FromColumns(adjusted) };
        Growth = Matrix.FromColumns([.. adjusted.Select(column => WithoutOutliers(DesignMatrix.Differences(column)))]);
    }

    public static IEnumerable<Setting> Settings => [Logs, Ranges];

    public Aligned Levels { get; }

    public bool[] IsAdjusted { get; }

    /// <summary>From the second period on, after any treatment of outliers.</summary>
    public Matrix Growth { get; }

    public double[] WithoutOutliers(double[] stationary) =>
        _ranges is { } ranges ? Outliers.Replace(stationary, ranges) : stationary;

    /// <summary>The paper's check that the series do coincide.</summary>
    public Table CrossCorrelations()
    {
        var reach = Math.Min(Levels.PerYear, Growth.Rows / 4);
        return new(
            "cross-correlations",
            [Paths.Series, "lead", "correlation"],
            [
                .. Enumerable
                    .Range(1, Growth.Columns - 1)
                    .SelectMany(column =>
                        Autocorrelation
                            .Cross(Growth.Column(0), Growth.Column(column), reach)
                            .Select(
                                (correlation, at) => new object?[] { Levels.Series[column], at - reach, correlation }
                            )
                    ),
            ]
        )
        {
            Title = $"Correlation of each series' growth with that of {Levels.Series[0]} so many periods later",
        };
    }
}
