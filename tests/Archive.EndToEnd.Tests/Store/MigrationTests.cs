using Archive.Store.Connections;
using Npgsql;

namespace Archive.EndToEnd.Tests.Store;

public class MigrationTests
{
    [Fact]
    public async Task Sessions_that_open_a_new_database_at_once_apply_each_migration_once()
    {
        await using var archive = await TestArchive.CreateAsync();
        long scripts = Directory.GetFiles(Path.Combine(Repository.Root, "migrations"), "*.sql").Length;

        var openings = Enumerable.Range(0, 4).Select(_ => Task.Run(() => archive.OpenAsync()));
        foreach (var session in await Task.WhenAll(openings))
            await session.DisposeAsync();

        Assert.Equal(scripts, await archive.SqlAsync("select count(*) from archive.migrations"));
    }

    [Fact]
    public async Task A_database_newer_than_the_program_is_refused()
    {
        await using var archive = await TestArchive.CreateAsync();
        var session = await archive.OpenAsync();
        await session.DisposeAsync();
        await archive.SqlAsync("insert into archive.migrations values (999, 'future')");
        var refused = await archive.FailAsync(2, "series");
        Assert.Contains("Upgrade Archive", refused.Errors);
    }

    [Fact]
    public async Task A_server_out_of_reach_gives_exit_3_and_no_password()
    {
        await using var archive = TestArchive.Embedded();
        archive.Environment["ARCHIVE_DATABASE"] =
            $"postgres://someone:hunter2@127.0.0.1:{RabbitNode.FreePort()}/archive";

        var failed = await archive.FailAsync(3, "series");

        Assert.Contains("out of reach", failed.Errors);
        Assert.DoesNotContain("hunter2", failed.Errors);
    }

    [Fact]
    public void A_url_is_read_as_libpq_reads_it()
    {
        var server = new NpgsqlConnectionStringBuilder(
            ConnectionStrings.From("postgresql://a%40b:p%3Aw@db.example:6543/vintages?sslmode=verify-full")
        );
        Assert.Equal(
            ("db.example", 6543, "a@b", "p:w", "vintages", SslMode.VerifyFull),
            (server.Host, server.Port, server.Username, server.Password, server.Database, server.SslMode)
        );

        var socket = new NpgsqlConnectionStringBuilder(
            ConnectionStrings.From("postgres://me@/vintages?host=/run/postgresql")
        );
        Assert.Equal(("/run/postgresql", "me", "vintages"), (socket.Host, socket.Username, socket.Database));
    }
}
