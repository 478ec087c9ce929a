namespace Archive.EndToEnd.Tests.Install;

/// <summary>
/// The tool installed outside the checkout. Where the tests run as root, one demo is run by root and one by an ordinary
/// user.
/// </summary>
public class InstallTests
{
    [Fact]
    public async Task A_package_built_here_installs_and_runs_the_demo()
    {
        await using var archive = TestArchive.Embedded();
        var source = $"<add key='built' value='{await Packages.BuiltAsync()}'/>";
        archive.Write(
            "only-built.config",
            $"<configuration><packageSources><clear/>{source}</packageSources></configuration>"
        );

        string[] install =
        [
            "tool",
            "install",
            "Archive.Cli",
            "--tool-path",
            "tools",
            "--configfile",
            "only-built.config",
        ];
        await Child.OutputOfAsync(Child.Dotnet, install, folder: archive.Folder);

        await AssertDemoAsync(archive, user: null);
    }

    [Fact]
    public async Task The_install_script_builds_from_a_git_url_and_an_ordinary_user_runs_the_demo()
    {
        await using var archive = TestArchive.Embedded();
        archive.Environment["PRECOMPILE"] = "false";
        var script = Path.Combine(Repository.Root, "deploy", "install.sh");
        await Child.OutputOfAsync(script, [$"file://{Repository.Root}", "tools"], archive.Environment, archive.Folder);

        var user = Environment.IsPrivilegedProcess ? "nobody" : null;
        archive.Environment["HOME"] = Directory.CreateDirectory(archive.PathOf("user")).FullName;
        archive.Environment["XDG_DATA_HOME"] = "";
        archive.Environment["ARCHIVE_HOME"] = "";
        if (user is not null)
            await Child.OutputOfAsync("chown", [user, archive.PathOf("user")]);

        try
        {
            await AssertDemoAsync(archive, user);
            Assert.True(Directory.Exists(archive.PathOf("user/.local/share/archive/postgres")));
        }
        finally
        {
            // So that disposing of the archive stops the user's server.
            archive.Environment["ARCHIVE_HOME"] = archive.PathOf("user/.local/share/archive");
        }
    }

    private static async Task AssertDemoAsync(TestArchive archive, string user)
    {
        archive.Environment["DOTNET_ROOT"] = Path.GetDirectoryName(Child.Dotnet);
        var program = archive.PathOf("tools/archive");

        var demo = await Child.OutputOfAsync(program, ["demo"], archive.Environment, archive.Folder, user);

        Assert.Contains("simulated", demo);
        Assert.Matches(@"identical +\d{3}", demo);
        Assert.DoesNotContain("differs", demo);
    }
}
