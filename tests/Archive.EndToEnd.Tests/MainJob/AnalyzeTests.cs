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
        await archive.ImportAsync(archive.PathOf("x-2003-12-31.csv"), "us");
        await archive.RunAsync("watch", "dates.toml");
        await archive.RunAsync("import", "x-2004-01-31.csv", "--dataset", "us");

        var earlier = await archive.RunAsync("analyze", "turning-points", "X", "--as-of", "2004-01-30");
        Assert.Equal("kind,period\npeak,2002-07\n", earlier.Output);

        var quarterly = await archive.RunAsync(
            "analyze",
            "turning-points",
            "X",
            "--frequency",
            "quarterly",
            "--min-phase",
            "3"
        );
        Assert.Equal(["2002-Q3"], quarterly.Columns("period"));

        var latest = await archive.RunAsync("analyses", "dates");
        Assert.Equal("kind,period\npeak,2002-09\n", latest.Output);
        var recorded = await archive.RunAsync("analyses", "dates", "--real-time");
        Assert.Equal(["2002-09,2002-07,2"], recorded.Columns("period", "first_dated", "shift"));

        var unrecorded = await archive.RunAsync("analyze", "dates.toml", "--real-time");
        Assert.Equal(recorded.Output, unrecorded.Output);

        var replayed = await archive.RunAsync("replay", "dates");
        Assert.Equal(["identical", "identical"], replayed.Columns("verdict"));
    }

    [Fact]
    public async Task A_gap_is_refused_unless_it_is_filled_and_a_series_of_another_dataset_is_suggested()
    {
        await using var archive = await TestArchive.CreateAsync();
        var whole = Peaking(months: 48, peak: 32);
        var withGap = whole.Replace("X", "G").Replace("2001-03,82\n", "");
        await archive.ImportAsync(archive.Write("x-2004-01-31.csv", whole), "us");
        await archive.ImportAsync(archive.Write("gap.csv", withGap), "other");
        archive.Write("gap.toml", Experiment.Replace("X", "G"));

        var refused = await archive.FailAsync(2, "analyze", "turning-points", "G");
        Assert.Contains("--fill", refused.Errors);

        var filled = await archive.RunAsync("analyze", "turning-points", "G", "--fill");
        Assert.Equal(["2002-09"], filled.Columns("period"));

        var misplaced = await archive.FailAsync(2, "run", "gap.toml");
        Assert.Contains("Did you mean 'other/G'?", misplaced.Errors);
    }

    [Theory]
    [InlineData("analyze turning-point X", "Did you mean 'turning-points'?")]
    [InlineData("models --analyses --steps", "one at a time")]
    [InlineData("analyze --as-of 2020-01-01 turning-points X", "The kind comes first")]
    [InlineData("analyze cointegration X Y --terms constnt", "Did you mean 'constant'?")]
    public async Task Bad_usage_is_refused(string line, string message)
    {
        await using var archive = TestArchive.Embedded();
        var refused = await archive.FailAsync(2, line.Split(' '));
        Assert.Contains(message, refused.Errors);
    }

    [Fact]
    public async Task The_settings_of_an_analysis_are_found_by_its_kind_alone()
    {
        await using var archive = TestArchive.Embedded();
        var settings = await archive.RunAsync("models", "turning-points");
        Assert.Contains("min_phase", settings.Columns("setting"));
    }

    private static string Peaking(int months, int peak) =>
        "period,X\n"
        + string.Concat(
            Enumerable.Range(0, months).Select(t => $"{2000 + t / 12}-{t % 12 + 1:D2},{100 - Math.Abs(t - peak)}\n")
        );
}
