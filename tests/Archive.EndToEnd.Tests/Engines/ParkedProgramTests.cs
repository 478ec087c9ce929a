using System.Text;
using Archive.Core;

namespace Archive.EndToEnd.Tests.Engines;

/// <summary>The target's last value is 2 at the first origin, and 3 at the second.</summary>
public class ParkedProgramTests
{
    [Fact]
    public async Task A_program_that_fails_once_is_parked_alone_and_tried_again()
    {
        await using var archive = await TwoOriginsAsync();
        var mark = archive.PathOf("has-failed");
        var file = WriteExperiment(archive, $"[ -e '{mark}' ] || {{ touch '{mark}'; exit 3; }}; echo 10");

        var first = await archive.TryAsync("run", file, "--allow-external");
        Assert.Contains("combine is built on external", first.Expect(1).Errors);
        Assert.Equal(["external,10", "rw,2", "rw,3", "without,2", "without,3"], await ForecastsAsync(archive));

        var status = await archive.RunAsync("status", "--table", "parked");
        var parked = Assert.Single(status.Rows);
        Assert.Equal("external", parked["model"]);
        Assert.Contains("code 3", parked["reason"]);

        var retried = await archive.TryAsync("retry");
        Assert.Equal(["parked"], retried.Expect(1).Columns("status"));
        Assert.Contains("--allow-external", retried.Errors);

        await archive.RunAsync("run", file, "--allow-external");
        Assert.Equal(
            ["combine,6", "combine,6.5", "external,10", "external,10", "rw,2", "rw,3", "without,2", "without,3"],
            await ForecastsAsync(archive)
        );
        var replayed = await archive.RunAsync("replay", "own", "--allow-external", file);
        Assert.Equal(Enumerable.Repeat("identical", 8), replayed.Columns("verdict"));
    }

    [Fact]
    public async Task A_script_can_be_mended_under_its_name_until_it_has_a_forecast()
    {
        await using var archive = await TwoOriginsAsync();
        await archive.FailAsync(1, "run", WriteExperiment(archive, "echo nonsense"), "--allow-external");

        await archive.RunAsync("run", WriteExperiment(archive, "echo 10"), "--allow-external");
        Assert.Contains("combine,6.5", await ForecastsAsync(archive));

        await archive.FailAsync(2, "run", WriteExperiment(archive, "echo 11"), "--allow-external");
    }

    [Fact]
    public async Task A_script_that_always_fails_at_one_origin_is_warned_of_and_can_be_taken_out()
    {
        const string WithoutScript = """
            name = "own"
            target = "small/y"
            model = [{ kind = "rw" }, { kind = "combine", name = "without", models = ["rw"] }]
            """;
        const string Script = "grep -q 2020-03 target.csv && exit 3; echo 10";
        await using var archive = await TwoOriginsAsync();
        (await archive.TryAsync("run", WriteExperiment(archive, Script), "--allow-external")).Expect(1);
        Assert.Contains("1 parked job", (await archive.RunAsync("evaluate", "own")).Errors);

        await archive.RunAsync("run", archive.Write("own.toml", WithoutScript));

        Assert.Equal(["0"], (await archive.RunAsync("status")).Columns("parked"));
        Assert.Contains("external,10", await ForecastsAsync(archive));
        await archive.RunAsync("replay", "own");
        var reused = await archive.TryAsync("run", WriteExperiment(archive, "echo 11"), "--allow-external");
        Assert.Contains("which was taken out", reused.Expect(2).Errors);
    }

    [Fact]
    public async Task A_script_that_answers_NA_has_its_refusal_recorded()
    {
        await using var archive = await TwoOriginsAsync();

        var run = await archive.RunAsync("run", WriteExperiment(archive, "echo NA"), "--allow-external");

        Assert.Contains("external,2", run.Columns("model", "failed"));
    }

    private static async Task<TestArchive> TwoOriginsAsync()
    {
        var archive = await TestArchive.CreateAsync();
        archive.Write("in/2020-03-15.csv", "period,y\n2020-01,1\n2020-02,2\n");
        archive.Write("in/2020-04-15.csv", "period,y\n2020-01,1\n2020-02,5\n2020-03,3\n");
        await archive.ImportAsync(archive.PathOf("in"), "small");
        return archive;
    }

    private static string WriteExperiment(TestArchive archive, string script)
    {
        archive.Write("model.sh", script);
        var text = $"""
            name = "own"
            target = "small/y"

            [[model]]
            kind = "external"
            command = "sh"
            script = "model.sh"
            sha256 = "{Digest.Of(Encoding.UTF8.GetBytes(script))}"

            [[model]]
            kind = "rw"

            [[model]]
            kind = "combine"

            [[model]]
            kind = "combine"
            name = "without"
            models = ["rw"]
            """;
        return archive.Write("own.toml", text);
    }

    private static async Task<IEnumerable<string>> ForecastsAsync(TestArchive archive)
    {
        var forecasts = await archive.RunAsync("forecasts", "own");
        return forecasts.Columns("model", "value").Order(StringComparer.Ordinal);
    }
}
