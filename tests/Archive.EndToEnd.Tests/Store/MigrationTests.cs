using Archive.Store.Connections;
using Npgsql;

namespace Archive.EndToEnd.Tests.Store;

public class MigrationTests
{
    [Fact]
    public async Task Sessions_that_open_a_new_database_at_once_apply_each_migration_once()
    {
        await using var archive = await TestArchive.CreateAsync();
        foreach (
            var session in await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => archive.OpenAsync())))
        )
            await session.DisposeAsync();
        Assert.Equal(
            (long)Directory.GetFiles(Path.Combine(Repository.Root, "migrations"), "*.sql").Length,
            await archive.SqlAsync("select count(*) from archive.migrations")
        );
    }

    [Fact]
    public async Task A_database_newer_than_the_program_is_refused()
    {
        await using var archive = await TestArchive.CreateAsync();
        await (await archive.OpenAsync()).DisposeAsync();
        await archive.SqlAsync("insert into archive.migrations values (999, 'future')");
        Assert.Contains("Upgrade Archive", (await archive.TryAsync("series")).Expect(2).Errors);
    }

    [Fact]
    public async Task A_server_out_of_reach_gives_exit_3_and_no_password()
    {
        await using var archive = TestArchive.Embedded();
        archive.Environment["ARCHIVE_DATABASE"] =
            $"postgres://someone:hunter2@127.0.0.1:{RabbitNode.FreePort()}/archive";
        var errors = (await archive.TryAsync("series")).Expect(3).Errors;
        Assert.Contains("out of reach", errors);
        Assert.DoesNotContain("hunter2", errors);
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
