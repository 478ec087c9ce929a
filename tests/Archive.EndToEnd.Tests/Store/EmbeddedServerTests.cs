namespace Archive.EndToEnd.Tests.Store;

public class EmbeddedServerTests
{
    private const string Prices = "date,cpi\n2020-01,100\n2020-02,101\n";

    [Fact]
    public async Task Two_commands_at_once_create_one_server_that_has_no_port_and_survives_a_stop_and_a_kill()
    {
        await using var archive = TestArchive.Embedded();
        archive.Write("a.csv", Prices);
        await Task.WhenAll(
            archive.RunAsync("import", "a.csv", "--dataset", "a"),
            archive.RunAsync("import", "a.csv", "--dataset", "b")
        );
        Assert.Equal("", await archive.SqlAsync("show listen_addresses"));

        Assert.Contains("Stopped", (await archive.RunAsync("stop")).Errors);
        Assert.Equal(["a/cpi", "b/cpi"], (await archive.RunAsync("series")).Columns("series"));

        await archive.SignalServerAsync("KILL");
        Assert.Equal(["100", "101"], (await archive.RunAsync("get", "b/cpi")).Columns("value"));
    }

    [Fact]
    public async Task A_home_under_a_private_folder_with_a_path_too_long_for_a_socket_works()
    {
        await using var archive = TestArchive.Embedded();
        var closed = Directory.CreateDirectory(archive.PathOf("private")).FullName;
        (await Child.RunAsync("chmod", ["700", closed])).Expect();
        archive.Environment["ARCHIVE_HOME"] = Path.Combine(closed, "my data", new string('x', 110));
        await archive.RunAsync("import", archive.Write("a.csv", Prices));
        Assert.Equal(["100", "101"], (await archive.RunAsync("get", "cpi")).Columns("value"));
    }

    [Fact]
    public async Task With_no_postgres_and_no_npm_it_prints_the_command_to_run_and_refuses_a_package_with_another_hash()
    {
        await using var archive = TestArchive.Embedded();
        WithoutMachinesPostgres(archive);
        archive.Environment["PATH"] = archive.Folder;
        Assert.Matches("Run: .*install postgresql", (await archive.TryAsync("series")).Expect(3).Errors);

        archive.Environment["ARCHIVE_POSTGRES_TARBALL"] = archive.Write("package.tgz", "not the package");
        Assert.Contains("its hash differs", (await archive.TryAsync("series")).Expect(3).Errors);
    }

    [Fact]
    public async Task With_no_postgres_the_pinned_package_serves()
    {
        var tarball = Directory.Exists(Path.Combine(Repository.Root, "artifacts", "postgres"))
            ? Directory.GetFiles(Path.Combine(Repository.Root, "artifacts", "postgres"), "*.tgz").FirstOrDefault()
            : null;
        Assert.SkipWhen(tarball is null, "Needs the package that test.sh fetches with npm.");
        await using var archive = TestArchive.Embedded();
        WithoutMachinesPostgres(archive);
        // An npm that hands over the package, so that the test itself stays off the network.
        (
            await Child.RunAsync(
                "chmod",
                ["+x", archive.Write("bin/npm", $"#!/bin/sh\n[ \"$1\" = pack ] && cp '{tarball}' .\n")]
            )
        ).Expect();
        archive.Environment["PATH"] = $"{archive.PathOf("bin")}:/usr/bin:/bin";
        try
        {
            await archive.RunAsync("import", archive.Write("a.csv", Prices));
            Assert.StartsWith("17.10", (string)await archive.SqlAsync("show server_version"));
        }
        finally
        {
            await archive.RunAsync("stop");
        }
    }

    /// <summary>As after its removal, which leaves links that lead nowhere.</summary>
    private static void WithoutMachinesPostgres(TestArchive archive)
    {
        (archive.Environment["ARCHIVE_POSTGRES_BIN"], archive.Environment["ARCHIVE_PROGRAMS"]) = (
            archive.Folder,
            archive.PathOf("programs")
        );
        File.CreateSymbolicLink(archive.PathOf("initdb"), archive.PathOf("removed/initdb"));
        File.CreateSymbolicLink(archive.PathOf("pg_ctl"), archive.PathOf("removed/pg_ctl"));
    }
}
