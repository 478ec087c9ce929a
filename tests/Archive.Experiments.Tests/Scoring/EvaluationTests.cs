using Archive.Core;
using Archive.Experiments.Contracts;
using Archive.Experiments.Scoring;
using Archive.Experiments.Tests.Queries;
using NodaTime;
using static Archive.Experiments.Tests.Queries.SmallArchive;

namespace Archive.Experiments.Tests.Scoring;

public class EvaluationTests
{
    // February to April are first published as 3.8, 2 and 4, and February is revised twice.
    private readonly MemoryLedger _data = new MemoryLedger()
        .Publish("2020-02-10", "2019-12", 0, 1)
        .Publish("2020-03-10", "2019-12", 0, 1, 3.8)
        .Publish("2020-04-10", "2019-12", 0, 1, 3.5, 2)
        .Publish("2020-05-11", "2019-12", 0, 1, 3.7, 2, 4);

    private readonly RecordBook _book = new();

    [Theory]
    [InlineData("first", "0,first", "the first release")]
    [InlineData("2", "0.3,2", "the second release")]
    [InlineData("latest", "0.1,latest", "the latest values")]
    [InlineData("60d", "0.3,60d", "60 days after")]
    public void The_error_depends_on_the_truth_which_the_report_names(string truth, string expected, string named)
    {
        Add("a", "2020-02-20", "2020-02", 3.8);

        var scores = Scores(new() { Truth = truth });

        Assert.Equal(["model", "horizon", "n", "rmse", "mae", "rmse_ratio", "dm_p"], scores.Columns.Take(7));
        Assert.Equal([expected], scores.Lines("rmse", "truth"));
        Assert.Contains(named, scores.Notes[0].English);
    }

    [Fact]
    public void Misspelt_truths_and_models_are_refused()
    {
        Add("forest", "2020-02-20", "2020-02", 3.8);

        Assert.Equal("Did you mean 'first'?", Refused(() => Evaluate(new() { Truth = "frist" })).Mend);
        Assert.Equal("Did you mean 'forest'?", Refused(() => Evaluate(new() { Benchmark = "forrest" })).Mend);
    }

    [Fact]
    public void Models_are_compared_on_common_origins_and_the_rest_is_counted()
    {
        Add("a", "2020-02-20", "2020-02", 2.8);
        Add("b", "2020-02-20", "2020-02", double.NaN);
        Add("a", "2020-03-20", "2020-03", 5);
        Add("b", "2020-03-20", "2020-03", 3);
        Add("a", "2020-04-20", "2020-04", 0);
        Add("b", "2020-04-20", "2020-04", 3);
        Add("a", "2020-05-20", "2020-05", 1);
        Add("b", "2020-05-20", "2020-05", 1);
        Add("broken", "2020-03-20", "2020-03", double.NaN);

        var report = Evaluate(new());
        var pairwise = Scores(new() { Pairwise = true });

        Assert.Equal(
            ["a,2,3.5355339059,3.5,1,-0.5", "b,2,1,1,0.2828427125,0", "broken,0,,,,"],
            report.Tables[0].Lines("model", "n", "rmse", "mae", "rmse_ratio", "bias")
        );
        Assert.Equal(
            ["a,0,1,1", "b,1,1,0", "broken,1,0,0"],
            Named(report, "dropped").Lines("model", "failed", "no_outcome", "unmatched")
        );
        Assert.Equal(["3", "2", "0"], pairwise.Lines("n"));

        // Exact: gains of 8 and 15 give t = 23 / 7 on one degree of freedom.
        Assert.Equal(1 - 2 / Math.PI * Math.Atan(23 / 7.0), report.Tables[0].Number(1, "dm_p"), 1e-12);
    }

    [Fact]
    public void An_outcome_older_than_the_archive_is_used_where_there_is_no_other()
    {
        Add("a", "2019-12-20", "2019-12", 1);

        var scores = Scores(new());

        Assert.Contains(scores.Notes, note => note.English.Contains("need not be the first release"));
    }

    [Fact]
    public void An_outcome_older_than_the_archive_is_otherwise_dropped_when_releases_are_counted()
    {
        Add("a", "2019-12-20", "2019-12", 1);
        Add("a", "2020-03-20", "2020-03", 1);

        var dropped = Named(Evaluate(new()), "dropped");
        var againstLatest = Scores(new() { Truth = "latest" });

        Assert.Equal(["1,1"], dropped.Lines("n", "back_history"));
        Assert.Equal(["2"], againstLatest.Lines("n"));
    }

    [Fact]
    public void A_late_correction_is_kept_and_scoring_can_keep_to_what_was_on_time()
    {
        Add("team", "2020-03-16", "2020-03", 5, received: "2020-03-16T15:00Z");
        Add("team", "2020-03-16", "2020-03", 2, received: "2020-03-18T09:00Z");
        Add("team", "2020-04-13", "2020-04", 4, received: "2020-04-15T09:00Z");

        var all = Scores(new());
        var onTime = Scores(new() { OnTime = true });
        var withGrace = Scores(new() { OnTime = true, GraceDays = 2 });

        Assert.Equal(["2,0"], all.Lines("n", "mae"));
        Assert.Equal(["1,3,1"], onTime.Lines("n", "mae", "dropped"));
        Assert.Equal(["2,0"], withGrace.Lines("n", "mae"));
    }

    [Fact]
    public void An_outside_forecast_meets_our_last_one_made_no_later()
    {
        Add("ours", "2020-03-11", "2020-03", 7);
        Add("ours", "2020-03-13", "2020-03", 4);
        Add("ours", "2020-03-18", "2020-03", 2);
        Add("ours", "2020-04-20", "2020-04", 6);
        Add("survey", "2020-03-16", "2020-03", 3, received: "2021");
        Add("survey", "2020-04-15", "2020-04", 5, received: "2021");
        Add("bank", "2020-03-17", "2020-03", 5, received: "2021");
        Add("bank", "2020-04-16", "2020-04", 7, received: "2021");

        var scores = Scores(new() { Models = ["ours", "survey"] });
        var withBank = Scores(new());

        Assert.Equal(["ours,2,2,1", "survey,2,1,0.5"], scores.Lines("model", "n", "rmse", "rmse_ratio"));
        Assert.Contains(scores.Notes, note => note.English.Contains("from -5.0 to +3.0"));
        Assert.Equal(["ours,2,2", "survey,2,1", "bank,2,3"], withBank.Lines("model", "n", "rmse"));
    }

    [Fact]
    public void Quantiles_are_scored()
    {
        Add("a", "2020-03-20", "2020-03", 2, quantiles: [new(0.25, 1), new(0.75, 3)]);
        Add("a", "2020-04-20", "2020-04", 2, quantiles: [new(0.25, 1), new(0.75, 3)]);

        var densities = Named(Evaluate(new()), "densities");

        // Exact: the pinball losses are 1/4, 1/4, 3/4 and 3/4.
        Assert.Equal(["2,0.5,1,0.5,"], densities.Lines("n", "pinball", "crps", "coverage_50", "coverage_90"));
    }

    [Fact]
    public void Nowcasts_are_scored_by_business_days_to_release_and_against_the_first_of_the_month()
    {
        // March is released on Good Friday, 10 April.
        Add("a", "2020-03-09", "2020-03", 9);
        Add("a", "2020-03-31", "2020-03", 6);
        Add("a", "2020-04-06", "2020-03", 4);
        Add("a", "2020-04-08", "2020-03", 3);

        var report = Evaluate(new() { ByDays = true });

        Assert.Equal(["7,4,0", "3,2,0.5", "1,1,0.75"], report.Tables[0].Lines("days_to_release", "rmse", "rmse_gain"));
        Assert.Equal(["3,2.6457513111,4"], Named(report, "daily-gain").Lines("n", "rmse", "monthly_rmse"));
    }

    [Fact]
    public void Hindsight_can_change_the_ranking()
    {
        var twin = new RecordBook();
        Add("a", "2020-03-20", "2020-03", 3);
        Add("b", "2020-03-20", "2020-03", 4);
        Add("a", "2020-03-20", "2020-03", 3, book: twin);
        Add("b", "2020-03-20", "2020-03", 2.5, book: twin);
        var others = new Dictionary<string, RecordBook> { ["twin"] = twin };

        var table = Evaluation.Score(_data.Everything, _book, new() { Hindsight = "twin" }, others).Report.Tables[0];

        Assert.Equal(
            ["a,1,1,1,1,2", "b,2,0.5,4,2,1"],
            table.Lines("model", "rmse", "hindsight_rmse", "rmse_ratio", "rank", "hindsight_rank")
        );
    }

    [Fact]
    public void Direction_is_judged_from_the_last_value_known_at_the_origin()
    {
        Add("a", "2020-02-20", "2020-02", 2);
        Add("a", "2020-03-20", "2020-03", 3.75);
        Add("a", "2020-04-20", "2020-04", 1);

        var tests = Named(Evaluate(new()), "tests");

        Assert.Equal(2 / 3.0, tests.Number(0, "direction"));
    }

    private static Table Named(Report report, string name) => report.Tables.Single(table => table.Name == name);

    private Report Evaluate(EvaluationRequest request) => Evaluation.Run(_data.Everything, _book, request);

    private Table Scores(EvaluationRequest request) => Evaluate(request).Tables[0];

    /// <summary>Records a forecast: a failed one for NaN, and a submitted one if it has a time of receipt.</summary>
    private void Add(
        string model,
        string origin,
        string period,
        double value,
        string received = null,
        Quantile[] quantiles = null,
        RecordBook book = null
    )
    {
        var moment = Moment.Parse(origin);
        var target = TimePeriod.Parse(period);
        var horizon = target.Since(TimePeriod.Containing(moment.Day, Frequency.Monthly));
        var kind = received is null ? "ar" : Provenance.SubmittedKind;
        var provenance = new Provenance(kind, 1, default, default, 0, 0, 0, Basis.Stated);
        var result = double.IsNaN(value) ? ForecastResult.Failed("no data") : new(value, quantiles ?? [], null);
        var instant = moment.In(DateTimeZone.Utc);
        var forecast = new ForecastRecorded("e", model, instant, "d/x", "", target, horizon, provenance, result);

        _data.Apply(_data.Position + 1, forecast);
        (book ?? _book).Add(_data.Position, Moment.Parse(received ?? "2030").In(DateTimeZone.Utc), forecast);
    }
}
