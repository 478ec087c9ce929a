namespace Archive.EndToEnd.Tests.Manual;

public class FirstStepsTests
{
    [Fact]
    public async Task The_file_that_new_writes_runs_as_it_is_and_is_never_overwritten()
    {
        await using var archive = await TestArchive.CreateAsync();
        await archive.RunAsync(SmallEconomy.Import(archive, 0));
        await archive.RunAsync("new", "y", "--out", "mine.toml");
        Assert.Equal(
            ["mine,rw,2,0", "mine,ar,2,0", "mine,di,2,0"],
            (await archive.RunAsync("run", "mine.toml")).Columns("experiment", "model", "recorded", "failed")
        );
        (await archive.TryAsync("new", "mine.toml")).Expect(2);
    }

    [Fact]
    public async Task Doctor_names_what_is_broken_and_creates_nothing()
    {
        await using var archive = TestArchive.Embedded();
        Assert.All((await archive.RunAsync("doctor")).Columns("status"), status => Assert.Equal("ok", status));
        Assert.False(Directory.Exists(archive.Settings.Home));

        archive.Environment["ARCHIVE_HOME"] = Path.Combine(archive.Write("a-file", ""), "home");
        archive.Environment["ARCHIVE_BROKER"] = $"amqp://127.0.0.1:{RabbitNode.FreePort()}";
        Assert.Equal(
            ["home", "broker"],
            (await archive.TryAsync("doctor"))
                .Expect(1)
                .Rows.Where(row => row["status"] == "broken")
                .Select(row => row["check"])
        );
    }

    [Fact]
    public async Task Models_lists_a_kinds_settings_and_bash_completes_commands_and_options()
    {
        await using var archive = TestArchive.Embedded();
        Assert.Contains("trees,500", (await archive.RunAsync("models", "forest")).Columns("setting", "default"));

        var script =
            (await archive.RunAsync("completion", "bash")).Output
            + """
                COMP_WORDS=(archive vint) COMP_CWORD=1; _archive; echo "${COMPREPLY[@]}"
                COMP_WORDS=(archive get X --as) COMP_CWORD=3; _archive; echo "${COMPREPLY[@]}"
                """;
        Assert.Equal("vintages\n--as-of\n", (await Child.RunAsync("bash", ["-c", script])).Expect().Output);
    }
}
