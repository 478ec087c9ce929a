using System.Text;
using Archive.Core;
using Archive.EndToEnd.Tests.Audit;
using Archive.Experiments.Models;
using Archive.UseCases.Forecasts;

namespace Archive.EndToEnd.Tests.External;

public class ExternalModelTests
{
    [Fact]
    public async Task A_program_sees_only_the_past_and_runs_only_with_the_flag_and_its_own_hash()
    {
        await using var archive = await TestArchive.CreateAsync();
        archive.Write("in/2020-03-15.csv", "period,y,x\n2020-01,1,10\n2020-02,2,20\n");
        archive.Write("in/2020-04-15.csv", "period,y,x\n2020-01,1,10\n2020-02,5,20\n2020-03,3,30\n");
        await archive.ImportAsync(archive.PathOf("in"), "small");

        // It adds up all that it is handed, and leaves a mark each time that it runs.
        var marks = archive.PathOf("marks");
        var script = $$"""
            echo "ran $ARCHIVE_HOME$ARCHIVE_DATABASE" >> '{{marks}}'
            echo quantile 0.9 100
            cat target.csv predictors.csv | awk -F, '{ sum += $NF } END { print sum }'
            """;
        archive.Write("sum.sh", script);
        archive.Write("own.toml", Experiment(script) + "[[model]]\nkind = \"rw\"\n[[model]]\nkind = \"combine\"\n");

        var notAllowed = await archive.RunAsync("run", "own.toml");
        Assert.Contains("--allow-external", notAllowed.Errors);
        Assert.False(File.Exists(marks));

        await archive.RunAsync("run", "own.toml", "--allow-external");
        var forecasts = await archive.RunAsync("forecasts", "own");
        Assert.Equal(
            ["combine,17.5", "combine,36", "external,33", "external,69", "rw,2", "rw,3"],
            forecasts.Columns("model", "value").Order()
        );

        var withoutFlag = await archive.RunAsync("replay", "own");
        Assert.Equal(2, withoutFlag.Columns("verdict").Count(verdict => verdict == "external"));
        Assert.Equal(["ran ", "ran "], File.ReadAllLines(marks));

        var withFlag = await archive.RunAsync("replay", "own", "--allow-external", "own.toml");
        Assert.Equal(Enumerable.Repeat("identical", 6), withFlag.Columns("verdict"));

        // A file that lists another script does not allow the recorded one to run.
        archive.Write("sum.sh", "echo 1");
        var refused = Assert.Throws<RefusalException>(() => Allow(archive.PathOf("own.toml")));
        Assert.Contains("is not the script", refused.Message);

        var other = Allow(archive.Write("other.toml", Experiment("echo 1")));
        await using var session = await archive.OpenAsync();
        var replayed = await ReplayRecords.RunAsync(session, "own", other);
        Assert.Equal(2, replayed.Report.Tables[0].Columns("verdict").Count(verdict => verdict == "external"));
        Assert.Equal(4, File.ReadAllLines(marks).Length);
    }

    [Theory]
    [InlineData("echo 'no such column' >&2; exit 3", "code 3: no such column")]
    [InlineData("sleep 60", "stopped after 1 seconds")]
    [InlineData("echo nan", "'nan', not a finite number")]
    [InlineData("true", "printed no forecast")]
    [InlineData("echo quantile 0.1 2; echo quantile 0.9 1; echo 1", "fall as the level rises")]
    public async Task A_program_that_goes_wrong_gets_a_reason(string script, string reason)
    {
        await using var archive = TestArchive.Embedded();
        archive.Write("sum.sh", script);
        var timeout = script.StartsWith("sleep", StringComparison.Ordinal) ? "timeout = 1" : "";
        var experiment = Allow(archive.Write("own.toml", Experiment(script) + timeout));

        var refused = Assert.Throws<RefusalException>(() =>
            ExternalModel.ParseOutput(experiment.Programs(experiment.Models[0].Settings, []))
        );

        Assert.Contains(reason, refused.Message);
    }

    private static string Experiment(string script) =>
        $"""
            name = "own"
            target = "small/y"

            [[model]]
            kind = "external"
            command = "sh"
            script = "sum.sh"
            sha256 = "{Digest.Of(Encoding.UTF8.GetBytes(script))}"

            """;

    private static Experiments.Experiment Allow(string path) =>
        LocalPrograms.Allow(Experiments.ExperimentFile.Parse(File.ReadAllText(path), path), path, default);
}
