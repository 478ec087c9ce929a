using Archive.Core;
using Archive.Experiments.Scoring;
using Archive.Experiments.Tests.Queries;
using static Archive.Experiments.Tests.ToyEconomy;

namespace Archive.Experiments.Tests.Scoring;

public class CombinationTests
{
    private const string Origins = "{ from = 2018-01-01, to = 2020-06-30, every = \"release\" }";

    private static readonly string[] Methods = ["mean", "median", "regression", "constrained", "inverse-mse", "mcs"];

    private static readonly string Members =
        Model("rw") + Model("ar", "lags = 1") + Model("di", "lags = 1\nfactors = 1");

    private static readonly string Text =
        Head(Origins)
        + Members
        + string.Concat(Methods.Select(method => Model("combine", $"name = \"{method}\"\nmethod = \"{method}\"")));

    [Fact]
    public void Weights_come_from_the_errors_known_at_the_origin_and_replay()
    {
        var lab = Lab2020();
        var records = lab.Run(Text);
        var origin = Lab.EndOf("2019-12-31");
        var known = lab.Everything.AsOf(origin).Find(new("toy", "y"));
        var members = records
            .Where(record => record.Model is "rw" or "ar" or "di")
            .GroupBy(record => record.Model)
            .Select(model =>
                (
                    Now: model.Single(record => record.Origin == origin).Result.Value,
                    Precision: 1
                        / model
                            .Where(record => record.Origin < origin)
                            .Sum(record => Math.Pow(known[record.Period] - record.Result.Value, 2))
                )
            )
            .ToArray();
        double Made(string model, string day = "2019-12-31") =>
            records.Single(record => record.Model == model && record.Origin == Lab.EndOf(day)).Result.Value;

        Assert.Equal(members.Average(member => member.Now), Made("mean"), 1e-12);
        Assert.Equal(members.Select(member => member.Now).Order().ElementAt(1), Made("median"), 1e-12);
        Assert.Equal(
            members.Sum(member => member.Now * member.Precision) / members.Sum(member => member.Precision),
            Made("inverse-mse"),
            1e-12
        );
        Assert.Equal(Made("mean", "2018-08-31"), Made("regression", "2018-08-31"));
        Assert.NotEqual(Made("mean", "2018-09-30"), Made("regression", "2018-09-30"));
        Assert.All(lab.Replay(records.Where(record => record.Origin == origin)), verdict =>
            Assert.Contains("Identical", verdict.ToString(), StringComparison.OrdinalIgnoreCase)
        );

        var altered = Lab.With(Releases(alterAfter: "2019-12-31")).Run(Text);
        Assert.Equal(Bits(records), Bits(altered));

        IEnumerable<(string, double)> Bits(List<ForecastRecorded> made) =>
            made.Where(record => record.Origin <= origin).Select(record => (record.Id, record.Result.Value));
    }

    [Fact]
    public void Quantiles_that_start_late_do_not_shorten_the_common_sample()
    {
        var lab = Lab2020();
        lab.Run(Head(Origins, more: "quantiles = [0.25, 0.75]") + Model("rw") + Model("ar", "lags = 1"));
        var report = Evaluation.Run(lab.Everything, lab.Book, new());
        Assert.Equal(["rw,30", "ar,30", "rw-quantiles,22", "ar-quantiles,22"], report.Tables[0].Lines("model", "n"));
        Assert.Equal(
            ["rw-quantiles,22", "ar-quantiles,22"],
            report.Tables.Single(table => table.Name == "densities").Lines("model", "n")
        );
    }

    [Fact]
    public void An_experiment_is_scored_in_the_order_of_its_file_and_beside_its_hindsight_twin()
    {
        var lab = Lab2020();
        var twin = Lab2020();
        lab.Run(Head(Origins) + Members);
        twin.Run(Head(Origins, more: "hindsight = 2020-12-31") + Members);
        var others = new Dictionary<string, RecordBook> { ["twin"] = twin.Book };
        var table = Evaluation.Score(lab.Everything, lab.Book, new() { Hindsight = "twin" }, others).Report.Tables[0];
        Assert.Equal(["rw,30", "ar,30", "di,30"], table.Lines("model", "n"));

        // The next vintage takes 0.1 off each newest value, which is all that the random walk reads.
        Assert.Equal(0.1, table.Number(0, "mean_forecast_gap"), 1e-12);
    }
}
