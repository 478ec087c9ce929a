namespace Archive.EndToEnd.Tests.MainJob;

public class CommandLineTests
{
    [Fact]
    public async Task Vintages_go_in_and_come_out_in_the_promised_columns()
    {
        await using var archive = await TestArchive.CreateAsync();
        archive.Write("in/gdp-2014-01-30.csv", "period,GDP\n2013-Q2,16661\n2013-Q3,16912.9\n2013-Q4,17102.5\n");
        archive.Write("in/gdp-2014-02-28.csv", "period,GDP\n2013-Q3,16912.9\n2013-Q4,17080.7\n2014-Q1,\n");
        await archive.RunAsync("import", "in", "--dataset", "us");

        var series = await archive.RunAsync("series");
        Assert.StartsWith("series,frequency,first_period,last_period,vintages", series.Output);

        var firstRelease = await archive.RunAsync("get", "GDP", "--as-of", "2014-02-27", "--from", "2013-Q4");
        Assert.Equal("series,period,value\nus/GDP,2013-Q4,17102.5\n", firstRelease.Output);

        var history = await archive.RunAsync("history", "us/GDP", "2013-Q4");
        Assert.Equal(["2014-01-30,17102.5", "2014-02-28,17080.7"], history.Columns("published", "value"));

        var vintages = await archive.RunAsync("vintages", "GDP");
        Assert.Equal(
            ["2014-01-30,1,0,0", "2014-02-28,2,1,1"],
            vintages.Columns("published", "position", "revised", "withdrawn")
        );

        await archive.RunAsync("retract", "2", "--reason", "wrong file");
        var afterRetraction = await archive.RunAsync("get", "GDP", "--from", "2013-Q4");
        Assert.Equal(["17102.5"], afterRetraction.Columns("value"));

        await archive.RunAsync("get GDP --at 2 --from 2013-Q4 --to 2013-Q4 --out pinned.json".Split(' '));
        Assert.Contains("17080.7", File.ReadAllText(archive.PathOf("pinned.json")));
    }

    [Theory]
    [InlineData("imprt x.csv", "Did you mean 'import'?")]
    [InlineData("get GDP --asof 2020-01-01", "Did you mean '--as-of'?")]
    [InlineData("get GDP --as-of 2020-13-01", "--as-of: '2020-13-01' is not a date")]
    [InlineData("get GDP --at last", "--at takes a whole number")]
    [InlineData("get GDP --output jsn", "Did you mean 'json'?")]
    [InlineData("history GDP", "PERIOD is missing")]
    [InlineData("run nowhere.toml", "nowhere.toml: There is no such file.")]
    public async Task Bad_usage_is_refused_before_an_archive_is_made(string line, string message)
    {
        await using var archive = TestArchive.Embedded();
        var refused = await archive.FailAsync(2, line.Split(' '));
        Assert.Contains(message, refused.Errors);
        Assert.False(Directory.Exists(archive.Settings.Home));
    }

    [Fact]
    public async Task Bad_input_names_its_file_and_line_and_nothing_is_stored()
    {
        await using var archive = await TestArchive.CreateAsync();
        archive.Write("a-2020-03-01.csv", "date,x\n2020-01,1\n2020-02,2\n");
        archive.Write("b-2020-04-01.csv", "date,x\n2020-01,1\n2020-02,2\n2020-03,1..5\n");
        await AssertRefusedAsync(
            "b-2020-04-01.csv:4",
            "import",
            "a-2020-03-01.csv",
            "b-2020-04-01.csv",
            "--dataset",
            "small"
        );

        archive.Write("typo.toml", SmallEconomy.Experiment.Replace("lags = 2", "lgas = 2"));
        await AssertRefusedAsync("typo.toml:13", "run", "typo.toml");

        archive.Write("early.toml", SmallEconomy.Experiment);
        await AssertRefusedAsync("early.toml:", "watch", "early.toml");

        async Task AssertRefusedAsync(string place, params string[] arguments)
        {
            var refused = await archive.FailAsync(2, arguments);
            Assert.Contains(place, refused.Errors);
            Assert.DoesNotContain("   at ", refused.Errors);
            Assert.Equal(0, await archive.PositionAsync());
        }
    }

    [Fact]
    public async Task A_bare_target_that_is_unique_gives_the_dataset_for_good()
    {
        await using var archive = await TestArchive.CreateAsync();
        var vintage = SmallEconomy.Write(archive, 0);
        await archive.ImportAsync(vintage, "small");
        var file = archive.Write("bare.toml", SmallEconomy.Experiment.Replace("dataset = \"small\"\n", ""));
        await archive.RunAsync("run", file);

        await archive.ImportAsync(vintage, "other");

        var replayed = await archive.RunAsync("replay", "small");
        Assert.Equal(Enumerable.Repeat("identical", SmallEconomy.ForecastsPerVintage), replayed.Columns("verdict"));

        var ambiguous = await archive.FailAsync(2, "run", file);
        Assert.Contains("bare.toml:2: 'y' names 2 series", ambiguous.Errors);
    }

    [Fact]
    public async Task An_unknown_table_is_a_refusal_only_where_nothing_was_stored()
    {
        await using var archive = await TestArchive.CreateAsync();
        var imported = await archive.RunAsync([.. SmallEconomy.Import(archive, 0), "--table", "none"]);
        Assert.Contains("warning: --table", imported.Errors);
        await archive.FailAsync(2, "series", "--table", "none");
        Assert.Equal(1, await archive.PositionAsync());
    }

    [Fact]
    public async Task A_watched_experiment_with_no_worker_gets_its_forecasts_before_import_returns()
    {
        await using var archive = await TestArchive.CreateAsync();
        await SmallEconomy.AddAsync(archive, 0);
        await archive.RunAsync("watch", archive.Write("small.toml", SmallEconomy.Experiment));
        await archive.RunAsync(SmallEconomy.Import(archive, 1));

        var forecasts = await archive.RunAsync("forecasts", "small");
        var newest = forecasts.Columns("origin").Count(origin => origin == SmallEconomy.Published(1));
        Assert.Equal(SmallEconomy.ForecastsPerVintage, newest);

        await archive.RunAsync("unwatch", "small");
        var before = await archive.PositionAsync();
        await archive.RunAsync(SmallEconomy.Import(archive, 2));
        Assert.Equal(before + 1, await archive.PositionAsync());
    }

    [Fact]
    public void Every_example_in_the_help_parses()
    {
        Assert.NotEmpty(Cli.Commands.CommandRegistry.All);
        foreach (var (name, create) in Cli.Commands.CommandRegistry.All)
        {
            var command = create();
            Assert.Equal(name, command.Name);
            Assert.NotEmpty(command.Examples);

            // A redirection is the shell's syntax, which the parser does not know.
            Assert.All(command.Examples.Where(example => !example.Contains('>')), example =>
                Assert.Empty(Cli.Commands.CommandRegistry.Root([]).Parse(example).Errors)
            );
        }
    }
}
