using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Queries;
using Archive.Queries.Contracts;
using static Archive.Experiments.Tests.Queries.SmallArchive;

namespace Archive.Experiments.Tests.Queries;

public class RevisionsQueryTests
{
    [Fact] // Exact: February grows 10 and then 20, March 10 and then 5; April has had no chance to be revised.
    public void Revisions_are_summed_up()
    {
        var summary = RevisionsQuery.Run(Rebased, new() { Shape = Shape.Of("pch") }).Tables[0];

        Assert.Equal(
            ["2,2.5,7.5,-5,10,0,30.5"],
            summary.Lines("n", "mean", "mean_abs", "min", "max", "sign_changes", "days_to_settle")
        );
    }

    [Fact]
    public void Revisions_that_add_news_are_not_taken_for_noise()
    {
        var data = RevisedOnce(firstRelease: (signal, _) => signal, final: (signal, news) => signal + news);

        var summary = RevisionsQuery.Run(data, new()).Tables[0];

        Assert.True(summary.Number(0, "news_p") > 0.01);
        Assert.True(summary.Number(0, "noise_p") < 1e-6);
        Assert.Equal(0.5, summary.Number(0, "noise_slope"), 0.12);
    }

    [Fact]
    public void Revisions_that_remove_noise_are_not_taken_for_news()
    {
        var data = RevisedOnce(firstRelease: (signal, noise) => signal + noise, final: (signal, _) => signal);

        var summary = RevisionsQuery.Run(data, new()).Tables[0];

        Assert.True(summary.Number(0, "noise_p") > 0.01);
        Assert.True(summary.Number(0, "news_p") < 1e-6);
        Assert.Equal(-0.5, summary.Number(0, "news_slope"), 0.12);
    }

    /// <summary>200 months, each made from two normal draws and revised in the next vintage.</summary>
    private static InformationSet RevisedOnce(
        Func<double, double, double> firstRelease,
        Func<double, double, double> final
    )
    {
        var rng = new Rng(5);
        var ledger = new MemoryLedger();
        var finalValues = new List<double>();
        for (var month = 0; month < 200; month++)
        {
            var signal = rng.NextNormal();
            var extra = rng.NextNormal();
            var published = TimePeriod.Month(2000, 2).Plus(month);
            ledger.Publish(published.ToString(), "2000-01", [.. finalValues, firstRelease(signal, extra)]);
            finalValues.Add(final(signal, extra));
        }

        return ledger.Everything;
    }
}
