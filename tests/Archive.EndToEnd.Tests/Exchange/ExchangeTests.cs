using System.Globalization;

namespace Archive.EndToEnd.Tests.Exchange;

public class ExchangeTests
{
    [Fact]
    public async Task A_scheduled_list_makes_vintages_and_one_failing_source_does_not_stop_another()
    {
        var march = "0.07";
        using var service = new LoopbackService(asked =>
            asked.Path.Contains("sgs.433") ? Inflation(march) : "<html>Down</html>"
        );
        await using var archive = await TestArchive.CreateAsync();
        archive.Write(
            "sources.toml",
            """
            [[source]]
            kind = "fred-md"

            [[source]]
            kind = "sgs"
            codes = ["ipca=433"]
            dataset = "brazil"

            """
        );
        string[] pull = ["pull", "sources.toml", "--base-url", service.Url, "--retries", "0"];

        var once = await archive.FailAsync(3, pull);
        Assert.Equal(["brazil,1"], once.Columns("dataset", "added"));
        Assert.Contains("sources.toml:1", once.Errors);

        using var schedule = archive.Start([.. pull, "--every", "1s"]);
        await schedule.SaysAsync("nothing was added");
        march = "0.08";
        await Child.UntilAsync(async () => await archive.PositionAsync() == 2, () => schedule.Errors);
        var stopped = await schedule.TerminateAsync();
        stopped.Expect();
        var history = await archive.RunAsync("history", "ipca", "2020-03");
        Assert.Equal(["0.07,observed", "0.08,observed"], history.Columns("value", "basis"));
    }

    [Fact]
    public async Task Vintages_written_in_the_ALFRED_and_FRED_MD_layouts_import_as_they_were()
    {
        await using var archive = await TestArchive.CreateAsync();
        archive.Write(
            "log.csv",
            """
            series,period,published,value
            X,2020-01,2020-03-10,1
            X,2020-02,2020-03-10,2
            X,2020-02,2020-04-10,2.5
            X,2020-03,2020-04-10,3
            X,2020-02,2020-05-11,1.5

            """
        );
        await archive.RunAsync("import", "log.csv", "--dataset", "a");
        await archive.RunAsync("triangle", "X", "--layout", "alfred", "--out", "wide.xlsx");
        await archive.RunAsync("get", "X", "--as-of", "2020-04", "--layout", "fred-md", "--out", "2020-04.csv");
        await archive.RunAsync("import", "wide.xlsx", "2020-04.csv");

        var diff = await archive.RunAsync("diff", "2020-04", "2020-05");
        Assert.Equal(
            ["a/X,2020-02,2.5,1.5", "alfred/X,2020-02,2.5,1.5"],
            diff.Columns("series", "period", "before", "after")
        );

        var revisions = await archive.RunAsync("revisions", "*");
        Assert.Equal(["a/X,2,-0.25", "alfred/X,2,-0.25", "fred-md/X,0,"], revisions.Columns("series", "n", "mean"));
    }

    [Fact]
    public async Task The_Survey_of_Professional_Forecasters_has_its_known_error_against_first_releases()
    {
        await using var archive = await TestArchive.CreateAsync();
        await archive.RunAsync("import", Directory.GetFiles(Shared.Path("data/alfred"), "GDPC1*").Single());
        string[] submit =
        [
            "submit",
            Shared.Path("data/philadelphia-spf/meanGrowth.xlsx"),
            "--experiment",
            "gdp",
            "--target",
            "RGDP=GDPC1",
        ];
        await archive.RunAsync(submit);
        var again = await archive.RunAsync(submit);
        Assert.Equal(["0"], again.Columns("added"));

        var scores = await archive.RunAsync("evaluate", "gdp", "--from", "2000", "--to", "2019");
        var nowcasts = scores.Rows.Single(row => row["horizon"] == "0");
        Assert.Equal("80", nowcasts["n"]);
        Assert.Equal(1.30, double.Parse(nowcasts["rmse"], CultureInfo.InvariantCulture), 0.005);
    }

    /// <summary>Three months of a series, as the central bank's service sends them.</summary>
    private static string Inflation(string march) =>
        """[{"data":"01/01/2020","valor":"0.21"},{"data":"01/02/2020","valor":"0.25"},"""
        + $$"""{"data":"01/03/2020","valor":"{{march}}"}]""";
}
