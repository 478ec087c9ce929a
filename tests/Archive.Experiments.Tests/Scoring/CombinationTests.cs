using Archive.Core;
using Archive.Experiments.Scoring;
using Archive.Experiments.Tests.Queries;
using NodaTime;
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

    private static readonly Instant Origin = Lab.EndOf("2019-12-31");

    [Fact]
    public void Weights_come_from_the_errors_known_at_the_origin()
    {
        var lab = Lab2020();
        string[] members = ["rw", "ar", "di"];

        var records = lab.Run(Text);

        var known = lab.Everything.AsOf(Origin).Find(new("toy", "y"));
        var forecasts = Array.ConvertAll(members, member => ValueOf(records, member, "2019-12-31"));
        var precisions = Array.ConvertAll(members, member => 1 / PastSquaredErrors(records, member, known));
        var weighted =
            forecasts.Zip(precisions, (forecast, precision) => forecast * precision).Sum() / precisions.Sum();
        Assert.Equal(forecasts.Average(), ValueOf(records, "mean", "2019-12-31"), 1e-12);
        Assert.Equal(forecasts.Order().ElementAt(1), ValueOf(records, "median", "2019-12-31"), 1e-12);
        Assert.Equal(weighted, ValueOf(records, "inverse-mse", "2019-12-31"), 1e-12);

        // Weights are equal until eight outcomes are known.
        Assert.Equal(ValueOf(records, "mean", "2018-08-31"), ValueOf(records, "regression", "2018-08-31"));
        Assert.NotEqual(ValueOf(records, "mean", "2018-09-30"), ValueOf(records, "regression", "2018-09-30"));
    }

    [Fact]
    public void Combinations_replay()
    {
        var lab = Lab2020();
        var records = lab.Run(Text).Where(record => record.Origin == Origin);

        var verdicts = lab.Replay(records).ToArray();

        Assert.Equal(3 + Methods.Length, verdicts.Length);
        Assert.All(verdicts, verdict =>
            Assert.Contains("Identical", verdict.ToString(), StringComparison.OrdinalIgnoreCase)
        );
    }

    [Fact]
    public void Later_data_change_no_combination()
    {
        var original = UpToOrigin(Lab2020().Run(Text));

        var altered = UpToOrigin(Lab.With(Releases(alterAfter: "2019-12-31")).Run(Text));

        Assert.NotEmpty(original);
        Assert.Equal(original, altered);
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

    private static double ValueOf(List<ForecastRecorded> records, string model, string day) =>
        records.Single(record => record.Model == model && record.Origin == Lab.EndOf(day)).Result.Value;

    private static double PastSquaredErrors(List<ForecastRecorded> records, string model, Observations known) =>
        records
            .Where(record => record.Model == model && record.Origin < Origin)
            .Sum(record => Math.Pow(known[record.Period] - record.Result.Value, 2));

    private static (string Id, double Value)[] UpToOrigin(List<ForecastRecorded> records) =>
        [.. records.Where(record => record.Origin <= Origin).Select(record => (record.Id, record.Result.Value))];
}
