namespace Archive.EndToEnd.Tests.MainJob;

public class AnalyzeTests
{
    private const string Experiment =
        "name = \"dates\"\ndataset = \"us\"\n[[analysis]]\nkind = \"turning-points\"\nseries = [\"X\"]\n";

    [Fact]
    public async Task An_analysis_is_asked_as_of_a_date_then_watched_read_back_and_replayed()
    {
        await using var archive = await TestArchive.CreateAsync();
        archive.Write("x-2003-12-31.csv", Peaking(months: 47, peak: 30));
        archive.Write("x-2004-01-31.csv", Peaking(months: 48, peak: 32));
        archive.Write("dates.toml", Experiment);
        await archive.RunAsync("import", "x-2003-12-31.csv", "--dataset", "us");
        await archive.RunAsync("watch", "dates.toml");
        await archive.RunAsync("import", "x-2004-01-31.csv", "--dataset", "us");

        Assert.Equal(
            "kind,period\npeak,2002-07\n",
            (await archive.RunAsync("analyze", "turning-points", "X", "--as-of", "2004-01-30")).Output
        );
        Assert.Equal(
            ["2002-Q3"],
            (
                await archive.RunAsync("analyze", "turning-points", "X", "--frequency", "quarterly", "--min-phase", "3")
            ).Columns("period")
        );
        Assert.Equal("kind,period\npeak,2002-09\n", (await archive.RunAsync("analyses", "dates")).Output);
        var recorded = await archive.RunAsync("analyses", "dates", "--real-time");
        Assert.Equal(["2002-09,2002-07,2"], recorded.Columns("period", "first_dated", "shift"));
        Assert.Equal(recorded.Output, (await archive.RunAsync("analyze", "dates.toml", "--real-time")).Output);
        Assert.Equal(["identical", "identical"], (await archive.RunAsync("replay", "dates")).Columns("verdict"));

        archive.Write("gap.csv", Peaking(months: 48, peak: 32).Replace("X", "G").Replace("2001-03,82\n", ""));
        archive.Write("gap.toml", Experiment.Replace("X", "G"));
        await archive.RunAsync("import", "gap.csv", "--dataset", "other");
        Assert.Contains("--fill", (await archive.TryAsync("analyze", "turning-points", "G")).Expect(2).Errors);
        Assert.Equal(
            ["2002-09"],
            (await archive.RunAsync("analyze", "turning-points", "G", "--fill")).Columns("period")
        );
        Assert.Contains("Did you mean 'other/G'?", (await archive.TryAsync("run", "gap.toml")).Expect(2).Errors);
    }

    [Theory]
    [InlineData("analyze turning-point X", "Did you mean 'turning-points'?")]
    [InlineData("models --analyses --steps", "one at a time")]
    [InlineData("analyze --as-of 2020-01-01 turning-points X", "The kind comes first")]
    [InlineData("analyze cointegration X Y --terms constnt", "Did you mean 'constant'?")]
    public async Task Bad_usage_is_refused(string line, string message)
    {
        await using var archive = TestArchive.Embedded();
        Assert.Contains(message, (await archive.TryAsync(line.Split(' '))).Expect(2).Errors);
    }

    [Fact]
    public async Task The_settings_of_an_analysis_are_found_by_its_kind_alone()
    {
        await using var archive = TestArchive.Embedded();
        Assert.Contains("min_phase", (await archive.RunAsync("models", "turning-points")).Columns("setting"));
    }

    private static string Peaking(int months, int peak) =>
        "period,X\n"
        + string.Concat(
            Enumerable.Range(0, months).Select(t => $"{2000 + t / 12}-{t % 12 + 1:D2},{100 - Math.Abs(t - peak)}\n")
        );
}
