using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Analyses.Support;

namespace Archive.Experiments.Analyses.RealTime;

/// <summary>Keeps each period's first estimate in every path of a report, to set beside the last vintage's.</summary>
internal sealed class PathHistory
{
    private readonly Dictionary<(PathKey Path, TimePeriod Period), Estimate> _first = [];
    private readonly Dictionary<PathKey, TimePeriod> _edges = [];
    private List<(PathKey Key, List<Estimate> Estimates)> _last = [];
    private Moment? _lastVintage;

    public void Add(Moment vintage, Report report)
    {
        _last =
        [
            .. report
                .Tables.Where(table => table.Columns is [Paths.Series, Paths.Period, ..])
                .SelectMany(table => Read(table, vintage)),
        ];
        _lastVintage = vintage;
        foreach (var (key, estimates) in _last)
        {
            // Of the first vintage only the newest period is a real-time estimate.
            var edge = _edges.TryGetValue(key, out var known) ? known : estimates[^1].Period.Plus(-1);
            foreach (var estimate in estimates.Where(estimate => estimate.Period > edge))
                (_first[(key, estimate.Period)], _edges[key]) = (estimate, estimate.Period);
        }
    }

    public IEnumerable<Table> Tables()
    {
        if (_last.Count == 0)
            yield break;
        var paths = _last.ConvertAll(path =>
            (
                path.Key,
                Pairs: path.Estimates.Select(final =>
                        (First: _first.GetValueOrDefault((path.Key, final.Period)), Final: final)
                    )
                    .Where(pair => pair.First is not null && pair.First.Vintage != _lastVintage)
                    .ToList()
            )
        );
        yield return new(
            "revisions",
            [
                "table",
                Paths.Series,
                "column",
                "measure",
                "n",
                "mean",
                "rmse",
                "noise_to_signal",
                "correlation",
                "same_sign",
            ],
            [
                .. paths
                    .SelectMany(path =>
                        new[]
                        {
                            Summary(
                                path.Key,
                                "level",
                                [.. path.Pairs.Select(pair => (pair.First!.Value, pair.Final.Value))]
                            ),
                            Summary(
                                path.Key,
                                "change",
                                [
                                    .. path
                                        .Pairs.Select(pair => (pair.First!.Change, pair.Final.Change))
                                        .Where(pair => double.IsFinite(pair.Item1 + pair.Item2)),
                                ]
                            ),
                        }
                    )
                    .OfType<object?[]>(),
            ]
        )
        {
            Title = $"The estimates of {_lastVintage} less each period's first estimate",
            Notes =
            [
                "Noise to signal is the RMSE over the final estimates' standard deviation. Rebasing moves levels, so for a rebased series read the changes.",
            ],
        };
        yield return Paths.Table(
            "real-time",
            "Each period's first estimate and its final one",
            ["real_time", "final", "table", "column", "vintage"],
            paths.SelectMany(path =>
                path.Pairs.Select(pair =>
                    new object?[]
                    {
                        path.Key.Series,
                        pair.Final.Period,
                        pair.First!.Value,
                        pair.Final.Value,
                        path.Key.Table,
                        path.Key.Column,
                        pair.First.Vintage,
                    }
                )
            )
        );
    }

    private static IEnumerable<(PathKey, List<Estimate>)> Read(Table table, Moment vintage) =>
        from series in table.Rows.GroupBy(row => Table.Text(row[0]))
        from column in table.Columns.Index().Skip(2)
        where column.Item is not ("lower" or "upper")
        let cells = series
            .Where(row => row[column.Index] is double)
            .Select(row => (Period: (TimePeriod)row[1]!, Value: (double)row[column.Index]!))
            .ToList()
        where cells.Count > 0
        select (
            new PathKey(table.Name, series.Key, column.Item),
            cells
                .Select(
                    (cell, at) =>
                        new Estimate(
                            vintage,
                            cell.Period,
                            cell.Value,
                            at == 0 ? double.NaN : cell.Value - cells[at - 1].Value
                        )
                )
                .ToList()
        );

    private static object?[]? Summary(PathKey key, string measure, (double First, double Final)[] pairs)
    {
        if (pairs.Length == 0)
            return null;
        double[] first = [.. pairs.Select(pair => pair.First)],
            final = [.. pairs.Select(pair => pair.Final)],
            revisions = Vectors.Subtract(final, first);
        var rmse = Math.Sqrt(Vectors.SumOfSquares(revisions) / pairs.Length);
        var vary = pairs.Length > 2 && DesignMatrix.Varies(first) && DesignMatrix.Varies(final);
        return
        [
            key.Table,
            key.Series,
            key.Column,
            measure,
            pairs.Length,
            Vectors.Mean(revisions),
            rmse,
            vary ? rmse / Math.Sqrt(Vectors.Variance(final)) : null,
            vary ? Autocorrelation.Cross(first, final, 0)[0] : null,
            pairs.Average(pair => Math.Sign(pair.First) == Math.Sign(pair.Final) ? 1.0 : 0),
        ];
    }

    private readonly record struct PathKey(string Table, string Series, string Column);

    /// <param name="Change">From the period before, within the same vintage.</param>
    private sealed record Estimate(Moment Vintage, TimePeriod Period, double Value, double Change);
}
