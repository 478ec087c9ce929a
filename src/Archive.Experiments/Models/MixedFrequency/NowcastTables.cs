using Archive.Core;
using Archive.Econometrics.DynamicFactors;
using Archive.Experiments.Analyses.Factors;
using Archive.Experiments.Samples;

namespace Archive.Experiments.Models.MixedFrequency;

/// <summary>A factor model's forecast of one period, with what each series of the panel adds to the target's mean.</summary>
internal sealed record Nowcast(TimePeriod Period, FittedDfm Fitted, Projection Projection, double[] Contributions)
{
    public MixedPanel Panel => Fitted.Panel;

    public FactorModel Model => Fitted.Model;

    public double TargetMean => Model.Units[0].Mean;
}

/// <summary>What <c>explain</c> shows of a factor model.</summary>
internal static class NowcastTables
{
    private const string MeanRow = "mean";

    public static Table Contributions(Nowcast nowcast) =>
        new(
            "contributions",
            ["term", "contribution"],
            [
                [MeanRow, nowcast.TargetMean],
                .. nowcast
                    .Panel.Series.Zip(nowcast.Contributions)
                    .OrderByDescending(each => Math.Abs(each.Second))
                    .Select(each => new object?[] { each.First, each.Second }),
            ]
        )
        {
            Title = "What drove the forecast (the target's mean, and each series' values through the model)",
            Notes =
            [
                $"The forecast's standard deviation is {Table.Text(Math.Sqrt(nowcast.Projection.Variance))}, taking the parameters as known.",
            ],
        };

    /// <summary>
    /// The earlier model on the later data gives releases and revisions. The rest is re-estimation, which includes a moved window and series that
    /// joined.
    /// </summary>
    public static IReadOnlyList<Table> Change(Nowcast before, Nowcast now, Sample later)
    {
        var panel = before.Panel;
        var updated = before.Panel.AsIn(later);
        var row = panel.RowOf(now.Period);
        var length = Math.Max(row + 1, Math.Max(panel.Length, updated.Length));
        var after = updated.Columns(length);
        var news = News.Of(before.Model, panel.Columns(length), after, 0, row);

        var revised = panel.Series.Zip(news.Revisions).ToDictionary();
        var released = news.Releases.ToLookup(release => panel.Series[release.Series], release => release.Impact);
        var byOldModel = panel.Series.Zip(News.Contributions(before.Model, after, news.After)).ToDictionary();
        var byNewModel = now.Panel.Series.Zip(now.Contributions).ToDictionary();
        Part[] parts =
        [
            .. now
                .Panel.Series.Union(panel.Series)
                .Select(series => new Part(
                    series,
                    released[series].Sum(),
                    revised.GetValueOrDefault(series),
                    byNewModel.GetValueOrDefault(series) - byOldModel.GetValueOrDefault(series)
                ))
                .OrderByDescending(part =>
                    Math.Abs(part.Releases) + Math.Abs(part.Revisions) + Math.Abs(part.Reestimation)
                ),
            new(MeanRow, 0, 0, now.TargetMean - before.TargetMean),
        ];
        var total = new Part(
            "total",
            parts.Sum(part => part.Releases),
            parts.Sum(part => part.Revisions),
            parts.Sum(part => part.Reestimation)
        );
        return
        [
            new(
                "news",
                ["series", "releases", "revisions", "reestimation", "total"],
                [.. parts.Append(total).Select(part => part.Row)]
            )
            {
                Title =
                    $"Why the forecast moved from {Table.Text(before.Projection.Mean)} to {Table.Text(now.Projection.Mean)}",
            },
            new(
                "releases",
                ["series", "period", "observed", "expected", "weight", "impact"],
                [
                    .. news
                        .Releases.OrderByDescending(release => Math.Abs(release.Impact))
                        .Select(release =>
                            new object?[]
                            {
                                panel.Series[release.Series],
                                updated.PeriodOf(release.Series, release.Period),
                                release.Observed,
                                release.Expected,
                                release.Weight,
                                release.Impact,
                            }
                        ),
                ]
            )
            {
                Title = "The new releases: each impact is the weight times the surprise",
            },
        ];
    }

    private sealed record Part(object Name, double Releases, double Revisions, double Reestimation)
    {
        public object?[] Row => [Name, Releases, Revisions, Reestimation, Releases + Revisions + Reestimation];
    }
}
