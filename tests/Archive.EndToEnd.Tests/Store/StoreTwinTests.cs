using Archive.Formats;
using Archive.UseCases.Data;
using Archive.UseCases.Sessions;

namespace Archive.EndToEnd.Tests.Store;

public class StoreTwinTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task The_store_answers_as_the_naive_twin_whether_it_loads_follows_or_rebuilds(int seed)
    {
        var random = new Random(seed);
        var releases = NaiveArchive.RandomReleases(random, 40);
        await using var archive = await TestArchive.CreateAsync();
        await using var writer = await archive.OpenAsync();
        await using var follower = await archive.OpenAsync();
        var loaded = 0;
        foreach (var batch in releases.Chunk(random.Next(5, 15)))
        {
            await ImportAsync(writer, batch);
            loaded += batch.Length;
            NaiveArchive.AssertSame(releases[..loaded], await follower.DataAsync([]));
        }

        await ImportAsync(writer, releases);
        Assert.Equal(40, await archive.PositionAsync());

        var retracted = random.Next(40);
        var pinned = random.Next(41);
        await RetractReleases.RunAsync(writer, retracted + 1, retracted + 1, "test");
        await AssertAnswersAsync(follower);
        await using (var fresh = await archive.OpenAsync())
            await AssertAnswersAsync(fresh);

        await archive.SqlAsync("drop table archive.statements, archive.releases");
        var rebuild = await Archive.Store.Projections.ProjectionMaintenance.RebuildAsync(writer.Ledger.Database);
        Assert.Null(rebuild.Fault);
        await using var rebuilt = await archive.OpenAsync();
        await AssertAnswersAsync(rebuilt);

        async Task AssertAnswersAsync(Session session)
        {
            NaiveArchive.AssertSame(releases.Where((_, index) => index != retracted), await session.DataAsync([]));
            NaiveArchive.AssertSame(releases[..pinned], await session.DataAsync([], at: pinned));
        }
    }

    private static Task ImportAsync(Session session, IEnumerable<PlainRelease> releases) =>
        ImportReleases.RecordAsync(
            session,
            [new ImportedFile("twin", "twin", releases.Select(release => release.ToRelease()), [])],
            new(),
            default
        );
}
