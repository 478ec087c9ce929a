namespace Archive.EndToEnd.Tests.Manual;

public class FirstStepsTests
{
    [Fact]
    public async Task The_file_that_new_writes_runs_as_it_is_and_is_never_overwritten()
    {
        await using var archive = await TestArchive.CreateAsync();
        await SmallEconomy.AddAsync(archive, 0);

        await archive.RunAsync("new", "y", "--out", "mine.toml");
        var run = await archive.RunAsync("run", "mine.toml");
        Assert.Equal(
            ["mine,rw,2,0", "mine,ar,2,0", "mine,di,2,0"],
            run.Columns("experiment", "model", "recorded", "failed")
        );
        await archive.FailAsync(2, "new", "mine.toml");
    }

    [Fact]
    public async Task Doctor_names_what_is_broken_and_creates_nothing()
    {
        await using var archive = TestArchive.Embedded();
        var healthy = await archive.RunAsync("doctor");
        Assert.Equal(["ok"], healthy.Columns("status").Distinct());
        Assert.False(Directory.Exists(archive.Settings.Home));

        archive.Environment["ARCHIVE_HOME"] = Path.Combine(archive.Write("a-file", ""), "home");
        archive.Environment["ARCHIVE_BROKER"] = $"amqp://127.0.0.1:{RabbitNode.FreePort()}";
        var checks = await archive.FailAsync(1, "doctor");
        var broken = checks.Rows.Where(row => row["status"] == "broken");
        Assert.Equal(["home", "broker"], broken.Select(row => row["check"]));
    }

    [Fact]
    public async Task Models_lists_a_kinds_settings()
    {
        await using var archive = TestArchive.Embedded();
        var settings = await archive.RunAsync("models", "forest");
        Assert.Contains("trees,500", settings.Columns("setting", "default"));
    }

    [Fact]
    public async Task Bash_completes_commands_and_options()
    {
        await using var archive = TestArchive.Embedded();
        var completion = await archive.RunAsync("completion", "bash");
        var script =
            completion.Output
            + """
                COMP_WORDS=(archive vint) COMP_CWORD=1; _archive; echo "${COMPREPLY[@]}"
                COMP_WORDS=(archive get X --as) COMP_CWORD=3; _archive; echo "${COMPREPLY[@]}"
                """;

        var completed = await Child.OutputOfAsync("bash", ["-c", script]);

        Assert.Equal("vintages\n--as-of\n", completed);
    }
}
