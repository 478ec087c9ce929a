using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Analyses.Support;

namespace Archive.Experiments.Analyses.RealTime;

/// <summary>Keeps each period's first estimate in every path of a report, to set beside the last vintage's.</summary>
internal sealed class PathHistory
{
    private readonly Dictionary<(PathKey Path, TimePeriod Period), FirstEstimate> _firstEstimates = [];
    private readonly Dictionary<PathKey, TimePeriod> _newestPeriods = [];
    private List<ReportedPath> _lastPaths = [];
    private Moment? _lastVintage;

    public void Add(Moment vintage, Report report)
    {
        _lastPaths = [.. ReportReader.ReadPaths(report)];
        _lastVintage = vintage;
        foreach (var path in _lastPaths)
            KeepFirstEstimates(path, vintage);
    }

    public IEnumerable<Table> Tables()
    {
        if (_lastPaths.Count == 0)
            return [];

        var paths = _lastPaths.ConvertAll(PairWithFirstEstimates);
        return [RevisionsTable(paths), RealTimeTable(paths)];
    }

    private static PathEstimate EstimateAt(ReportedPath path, int index)
    {
        var value = path.Points[index].Value;
        var change = index == 0 ? double.NaN : value - path.Points[index - 1].Value;
        return new(value, change);
    }

    private static Table RealTimeTable(List<RevisedPath> paths)
    {
        var rows = new List<object?[]>();
        foreach (var (key, revisions) in paths)
        {
            foreach (var (period, first, final) in revisions)
                rows.Add([key.Series, period, first.Estimate.Value, final.Value, key.Table, key.Column, first.Vintage]);
        }

        string[] columns = ["real_time", "final", "table", "column", "vintage"];
        return PathTables.Table("real-time", "Each period's first estimate and its final one", columns, rows);
    }

    private static IEnumerable<object?[]> SummaryRows(RevisedPath path)
    {
        var levels = path.Periods.ConvertAll(one => (First: one.First.Estimate.Value, Final: one.Final.Value));
        if (levels.Count > 0)
            yield return SummaryRow(path.Key, "level", levels);

        var changes = path.Periods.ConvertAll(one => (First: one.First.Estimate.Change, Final: one.Final.Change));
        changes.RemoveAll(pair => !double.IsFinite(pair.First + pair.Final));
        if (changes.Count > 0)
            yield return SummaryRow(path.Key, "change", changes);
    }

    private static object?[] SummaryRow(PathKey key, string measure, List<(double First, double Final)> pairs)
    {
        double[] first = [.. pairs.Select(pair => pair.First)];
        double[] final = [.. pairs.Select(pair => pair.Final)];
        var revisions = Vectors.Subtract(final, first);
        var mean = Vectors.Mean(revisions);
        var rmse = Math.Sqrt(Vectors.SumOfSquares(revisions) / pairs.Count);

        var bothVary = pairs.Count > 2 && DesignMatrix.Varies(first) && DesignMatrix.Varies(final);
        double? noiseToSignal = bothVary ? rmse / Math.Sqrt(Vectors.Variance(final)) : null;
        double? correlation = bothVary ? Autocorrelation.Cross(first, final, 0)[0] : null;
        var sameSign = pairs.Average(pair => Math.Sign(pair.First) == Math.Sign(pair.Final) ? 1.0 : 0);
        return
        [
            key.Table,
            key.Series,
            key.Column,
            measure,
            pairs.Count,
            mean,
            rmse,
            noiseToSignal,
            correlation,
            sameSign,
        ];
    }

    private void KeepFirstEstimates(ReportedPath path, Moment vintage)
    {
        // Of the first vintage only the newest period is a real-time estimate.
        if (!_newestPeriods.TryGetValue(path.Key, out var newestSeen))
            newestSeen = path.Points[^1].Period.Plus(-1);

        for (var index = 0; index < path.Points.Count; index++)
        {
            var period = path.Points[index].Period;
            if (period > newestSeen)
            {
                _firstEstimates[(path.Key, period)] = new(vintage, EstimateAt(path, index));
                _newestPeriods[path.Key] = period;
            }
        }
    }

    /// <summary>A period first estimated in the last vintage has had no chance of revision, and is left off.</summary>
    private RevisedPath PairWithFirstEstimates(ReportedPath path)
    {
        var periods = new List<RevisedPeriod>();
        for (var index = 0; index < path.Points.Count; index++)
        {
            var period = path.Points[index].Period;
            if (_firstEstimates.TryGetValue((path.Key, period), out var first) && first.Vintage != _lastVintage)
                periods.Add(new(period, first, EstimateAt(path, index)));
        }

        return new(path.Key, periods);
    }

    private Table RevisionsTable(List<RevisedPath> paths)
    {
        string[] columns =
        [
            "table",
            PathTables.Series,
            "column",
            "measure",
            "n",
            "mean",
            "rmse",
            "noise_to_signal",
            "correlation",
            "same_sign",
        ];
        const string Note =
            "Noise to signal is the RMSE over the final estimates' standard deviation. "
            + "Rebasing moves levels, so for a rebased series read the changes.";
        return new("revisions", columns, [.. paths.SelectMany(SummaryRows)])
        {
            Title = $"The estimates of {_lastVintage} less each period's first estimate",
            Notes = [Note],
        };
    }

    /// <param name="Change">From the period before, within the same vintage.</param>
    private readonly record struct PathEstimate(double Value, double Change);

    private sealed record FirstEstimate(Moment Vintage, PathEstimate Estimate);

    private sealed record RevisedPeriod(TimePeriod Period, FirstEstimate First, PathEstimate Final);

    private sealed record RevisedPath(PathKey Key, List<RevisedPeriod> Periods);
}
