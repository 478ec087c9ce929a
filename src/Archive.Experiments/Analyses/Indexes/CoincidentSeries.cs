using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Indexes;

/// <summary>
/// The coincident series as the paper uses them: logs, seasonally adjusted where a test finds seasons, and their
/// growth.
/// </summary>
internal sealed class CoincidentSeries
{
    private static readonly Setting<bool> Logs = Setting.Flag(
        "logs",
        true,
        "False for coincident series that are already 100 times a logarithm."
    );
    private static readonly Setting<double?> OutlierRanges = Setting.OptionalNumber(
        "outliers",
        0.5,
        1000,
        "In estimation, replaces growth this many interquartile ranges from its median; "
            + "without it, nothing is replaced."
    );

    private readonly double? _outlierRanges;

    public CoincidentSeries(AnalysisTask task)
    {
        _outlierRanges = task.Get(OutlierRanges);

        var read = AlignedSeries.Read(task, task.Series);
        var logs = task.Get(Logs) ? read.Logs("Name series in levels, or set logs to false.") : read;
        logs = logs.RequireIndependent();

        // The adjustment hands back the same array where it finds no seasons.
        double[][] columns = [.. logs.Series.Select((_, column) => logs.Column(column))];
        var adjusted = Array.ConvertAll(columns, column => SeasonalAdjustment.IfSeasonal(column, logs.PerYear));
        IsAdjusted = [.. adjusted.Zip(columns, (after, before) => after != before)];
        Levels = logs with { Values = Matrix.FromColumns(adjusted) };

        var growth = Array.ConvertAll(adjusted, column => WithoutOutliers(DesignMatrix.Differences(column)));
        Growth = Matrix.FromColumns(growth);
    }

    public static IEnumerable<Setting> Settings => [Logs, OutlierRanges];

    public AlignedSeries Levels { get; }

    public bool[] IsAdjusted { get; }

    /// <summary>From the second period on, after any treatment of outliers.</summary>
    public Matrix Growth { get; }

    public double[] WithoutOutliers(double[] stationary) =>
        _outlierRanges is { } ranges ? Outliers.Replace(stationary, ranges) : stationary;

    /// <summary>The paper's check that the series do coincide.</summary>
    public Table CrossCorrelations()
    {
        var maxLead = Math.Min(Levels.PerYear, Growth.Rows / 4);
        var rows = new List<object?[]>();
        for (var column = 1; column < Growth.Columns; column++)
        {
            var correlations = Autocorrelation.Cross(Growth.Column(0), Growth.Column(column), maxLead);
            foreach (var (index, correlation) in correlations.Index())
                rows.Add([Levels.Series[column], index - maxLead, correlation]);
        }

        return new("cross-correlations", [PathTables.Series, "lead", "correlation"], rows)
        {
            Title = $"Correlation of each series' growth with that of {Levels.Series[0]} so many periods later",
        };
    }
}
