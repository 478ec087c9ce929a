namespace Archive.EndToEnd.Tests.Install;

/// <summary>The tool installed outside the checkout. Where the tests run as root, one demo is run by root and one by an ordinary user.</summary>
public class InstallTests
{
    [Fact]
    public async Task A_package_built_here_installs_and_runs_the_demo()
    {
        await using var archive = TestArchive.Embedded();
        archive.Write(
            "only-built.config",
            $"<configuration><packageSources><clear/><add key='built' value='{await Packages.BuiltAsync()}'/></packageSources></configuration>"
        );
        (
            await Child.RunAsync(
                Child.Dotnet,
                ["tool", "install", "Archive.Cli", "--tool-path", "tools", "--configfile", "only-built.config"],
                folder: archive.Folder
            )
        ).Expect();
        await AssertDemoAsync(archive, user: null);
    }

    [Fact]
    public async Task The_install_script_builds_from_a_git_url_and_an_ordinary_user_runs_the_demo()
    {
        await using var archive = TestArchive.Embedded();
        archive.Environment["PRECOMPILE"] = "false";
        (
            await Child.RunAsync(
                Path.Combine(Repository.Root, "deploy", "install.sh"),
                [$"file://{Repository.Root}", "tools"],
                archive.Environment,
                archive.Folder
            )
        ).Expect();

        var user = Environment.IsPrivilegedProcess ? "nobody" : null;
        archive.Environment["HOME"] = Directory.CreateDirectory(archive.PathOf("user")).FullName;
        archive.Environment["XDG_DATA_HOME"] = "";
        archive.Environment["ARCHIVE_HOME"] = "";
        if (user is not null)
            (await Child.RunAsync("chown", [user, archive.PathOf("user")])).Expect();
        try
        {
            await AssertDemoAsync(archive, user);
            Assert.True(Directory.Exists(archive.PathOf("user/.local/share/archive/postgres")));
        }
        finally
        {
            archive.Environment["ARCHIVE_HOME"] = archive.PathOf("user/.local/share/archive");
        }
    }

    private static async Task AssertDemoAsync(TestArchive archive, string user)
    {
        archive.Environment["DOTNET_ROOT"] = Path.GetDirectoryName(Child.Dotnet);
        var demo = (
            await Child.RunAsync(archive.PathOf("tools/archive"), ["demo"], archive.Environment, archive.Folder, user)
        )
            .Expect()
            .Output;
        Assert.Contains("simulated", demo);
        Assert.Matches(@"identical +\d{3}", demo);
        Assert.DoesNotContain("differs", demo);
    }
}
