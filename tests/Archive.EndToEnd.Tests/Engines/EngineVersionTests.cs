using Archive.Core;

namespace Archive.EndToEnd.Tests.Engines;

public class EngineVersionTests
{
    private const string RandomWalk = """
        name = "own"
        target = "small/y"

        [[model]]
        kind = "rw"

        """;

    private const string SecondModel = "[[model]]\nkind = \"ar\"\n";

    [Fact]
    public async Task A_new_experiment_takes_engine_2_unless_it_names_another()
    {
        await using var archive = await TestArchive.CreateAsync();
        await SmallEconomy.AddAsync(archive, 0);
        await archive.RunAsync("run", archive.Write("own.toml", RandomWalk));
        await archive.RunAsync("run", archive.Write("old.toml", "engine = 1\n" + RandomWalk.Replace("own", "old")));

        var experiments = await archive.RunAsync("experiments");
        Assert.Equal(["old,1", "own,2"], experiments.Columns("experiment", "engine"));
        Assert.Equal(["2,rw,1"], await ExplainedEngineAsync(archive, "own"));
        Assert.Equal(["1,rw,1"], await ExplainedEngineAsync(archive, "old"));

        var refused = await archive.FailAsync(2, "run", archive.Write("next.toml", "engine = 3\n" + RandomWalk));
        Assert.Contains("next.toml:1", refused.Errors);
    }

    [Fact]
    public async Task An_experiment_of_release_1_keeps_engine_1_as_it_grows()
    {
        await using var archive = await TestArchive.CreateAsync();
        await SmallEconomy.AddAsync(archive, 0);
        await AppendAsync(archive, new ExperimentRegistered("own", RandomWalk));

        await archive.RunAsync("run", archive.Write("own.toml", RandomWalk));
        Assert.Equal(3, await archive.PositionAsync());

        await archive.RunAsync("run", archive.Write("own.toml", RandomWalk + SecondModel));
        var experiments = await archive.RunAsync("experiments");
        Assert.Equal(["own,1"], experiments.Columns("experiment", "engine"));

        var replayed = await archive.RunAsync("replay", "own");
        Assert.Equal(["identical", "identical"], replayed.Columns("verdict"));

        var refused = await archive.FailAsync(
            2,
            "run",
            archive.Write("own.toml", "engine = 2\n" + RandomWalk + SecondModel)
        );
        Assert.Contains("own.toml:1", refused.Errors);
        Assert.Contains("uses engine 1", refused.Errors);
    }

    [Theory]
    [InlineData(3, 1, "no engine 3")]
    [InlineData(2, 9, "no revision 9 of 'rw'")]
    public async Task Arithmetic_from_a_later_release_is_refused_and_not_replaced(
        int engine,
        int revision,
        string cause
    )
    {
        await using var archive = await TestArchive.CreateAsync();
        await SmallEconomy.AddAsync(archive, 0);
        await AppendAsync(archive, new ExperimentRegistered("own", RandomWalk, new(engine, [new("rw", revision)])));

        var refused = await archive.FailAsync(2, "run", archive.Write("own.toml", RandomWalk));

        Assert.Contains(cause, refused.Errors);
        Assert.Equal(2, await archive.PositionAsync());
    }

    private static async Task<string[]> ExplainedEngineAsync(TestArchive archive, string experiment)
    {
        var forecasts = await archive.RunAsync("forecasts", experiment);
        var explained = await archive.RunAsync("explain", forecasts.Columns("id")[0], "--table", "engine");
        return explained.Columns("engine", "kind", "revision");
    }

    private static async Task AppendAsync(TestArchive archive, LedgerEvent happened)
    {
        await using var session = await archive.OpenAsync();
        await session.Ledger.AppendAsync(session.Ledger.Cache.Epoch, () => [happened]);
    }
}
