using Archive.Core;
using Archive.Econometrics.DynamicFactors;
using Archive.Experiments.Analyses.Factors;
using Archive.Experiments.Samples;

namespace Archive.Experiments.Models.MixedFrequency;

/// <summary>A factor model's forecast of one period, with what each series adds to the target's mean.</summary>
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

    public static Table Contributions(Nowcast nowcast)
    {
        var contributions = nowcast.Panel.Series.Zip(nowcast.Contributions);
        var rows = new List<object?[]>();
        rows.Add([MeanRow, nowcast.TargetMean]);
        foreach (var (series, contribution) in contributions.OrderByDescending(each => Math.Abs(each.Second)))
            rows.Add([series, contribution]);

        Sentence source = "the target's mean, and each series' values through the model";
        var deviation = Table.Text(Math.Sqrt(nowcast.Projection.Variance));
        return new("contributions", ["term", "contribution"], rows)
        {
            Title = $"What drove the forecast ({source})",
            Notes = [$"The forecast's standard deviation is {deviation}, taking the parameters as known."],
        };
    }

    /// <summary>
    /// The earlier model on the later data gives releases and revisions. The rest is re-estimation, which includes a
    /// moved window and series that joined.
    /// </summary>
    public static IReadOnlyList<Table> Change(Nowcast before, Nowcast now, Sample later)
    {
        var panel = before.Panel;
        var updated = panel.AsIn(later);
        var row = panel.RowOf(now.Period);
        var length = Math.Max(row + 1, Math.Max(panel.Length, updated.Length));
        var after = updated.Columns(length);
        var news = News.Of(before.Model, panel.Columns(length), after, 0, row);

        var oldModelOnNewData = News.Contributions(before.Model, after, news.After);
        var parts = SplitBySeries(before, now, news, oldModelOnNewData);
        return [NewsTable(before, now, parts), ReleasesTable(news, updated)];
    }

    /// <summary>Each series' part in the change, largest first, and then that of the target's mean.</summary>
    private static NewsPart[] SplitBySeries(Nowcast before, Nowcast now, News news, double[] oldModelOnNewData)
    {
        var oldSeries = before.Panel.Series;
        var revised = oldSeries.Zip(news.Revisions).ToDictionary();
        var released = news.Releases.ToLookup(release => oldSeries[release.Series], release => release.Impact);
        var byOldModel = oldSeries.Zip(oldModelOnNewData).ToDictionary();
        var byNewModel = now.Panel.Series.Zip(now.Contributions).ToDictionary();

        var parts = new List<NewsPart>();
        foreach (var series in now.Panel.Series.Union(oldSeries))
        {
            var reestimation = byNewModel.GetValueOrDefault(series) - byOldModel.GetValueOrDefault(series);
            parts.Add(new(series, released[series].Sum(), revised.GetValueOrDefault(series), reestimation));
        }

        var mean = new NewsPart(MeanRow, 0, 0, now.TargetMean - before.TargetMean);
        return [.. parts.OrderByDescending(part => part.Size), mean];
    }

    private static Table NewsTable(Nowcast before, Nowcast now, NewsPart[] parts)
    {
        var total = new NewsPart(
            "total",
            parts.Sum(part => part.Releases),
            parts.Sum(part => part.Revisions),
            parts.Sum(part => part.Reestimation)
        );
        var rows = new List<object?[]>();
        foreach (var part in parts.Append(total))
            rows.Add([part.Name, part.Releases, part.Revisions, part.Reestimation, part.Total]);

        var from = Table.Text(before.Projection.Mean);
        var to = Table.Text(now.Projection.Mean);
        return new("news", ["series", "releases", "revisions", "reestimation", "total"], rows)
        {
            Title = $"Why the forecast moved from {from} to {to}",
        };
    }

    private static Table ReleasesTable(News news, MixedPanel updated)
    {
        var rows = new List<object?[]>();
        foreach (var release in news.Releases.OrderByDescending(release => Math.Abs(release.Impact)))
        {
            var series = updated.Series[release.Series];
            var period = updated.PeriodOf(release.Series, release.Period);
            rows.Add([series, period, release.Observed, release.Expected, release.Weight, release.Impact]);
        }

        return new("releases", ["series", "period", "observed", "expected", "weight", "impact"], rows)
        {
            Title = "The new releases: each impact is the weight times the surprise",
        };
    }

    /// <param name="Name">A series, or the word for another row.</param>
    private sealed record NewsPart(object Name, double Releases, double Revisions, double Reestimation)
    {
        public double Total => Releases + Revisions + Reestimation;

        public double Size => Math.Abs(Releases) + Math.Abs(Revisions) + Math.Abs(Reestimation);
    }
}
