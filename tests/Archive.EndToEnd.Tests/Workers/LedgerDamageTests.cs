using Archive.Core;
using Archive.EndToEnd.Tests.Audit;
using Archive.EndToEnd.Tests.Web;
using Archive.UseCases.Audit;

namespace Archive.EndToEnd.Tests.Workers;

/// <summary>No state of a cache or of a projection lets a bad entry into the ledger.</summary>
public class LedgerDamageTests
{
    private const string January = "period,y\n2020-01,1\n";
    private const string February = "period,y\n2020-01,1\n2020-02,2\n";
    private const string Values = "/api/v1/get?series=y&format=csv";

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_server_whose_database_is_restored_answers_from_it_and_appends_to_it(int importsAfterRestore)
    {
        await using var site = await Site.StartAsync();
        var archive = site.Archive;
        await site.ImportAsync(January, "dataset=us&published=2020-02-10");
        var dump = await DatabaseDump.TakeAsync(archive);

        await site.ImportAsync("period,y\n2020-01,666\n", "dataset=us&published=2020-03-10");
        var lost = await site.GetAsync(Values);
        Assert.Equal(["666"], ValuesOf(await site.TextAsync(Values)));
        Assert.Equal(["666"], ValuesOf(await site.TextAsync($"{Values}&at=2")));
        await site.Session.Ledger.Tree.CatchUpAsync();

        await dump.RestoreAsync();
        var expected = "1";
        for (var import = 1; import <= importsAfterRestore; import++)
        {
            expected = $"{10 * import}";
            var file = archive.Write("other.csv", $"period,y\n2020-01,{expected}\n");
            await archive.ImportAsync(file, "us", $"2020-03-1{import}");
        }

        if (importsAfterRestore > 0)
            Assert.Equal(["10"], ValuesOf(await site.TextAsync($"{Values}&at=2")));

        var answer = await site.GetAsync(Values, ("If-None-Match", lost.Header("ETag")));
        Assert.Equal([expected], ValuesOf(answer.EnsureOk().Text));

        await site.ImportAsync(February, "dataset=us&published=2020-04-10");
        Assert.Equal(["1", "2"], ValuesOf(await site.TextAsync(Values)));
        var checkpoint = await CreateProof.CheckpointAsync(site.Session);
        await archive.RunAsync("audit", "--checkpoint", archive.Write("checkpoint.txt", checkpoint.Text));
        await AssertSoundAsync(archive, entries: 2 + importsAfterRestore);
    }

    [Fact]
    public async Task Results_made_from_a_lost_history_are_not_recorded()
    {
        await using var archive = await TestArchive.CreateAsync();
        await ImportAsync(archive, January, "2020-02-10");
        var dump = await DatabaseDump.TakeAsync(archive);
        await ImportAsync(archive, February, "2020-03-10");

        await using var session = await archive.OpenAsync();
        await session.PositionAsync();
        var epoch = session.Ledger.Cache.Epoch;

        await dump.RestoreAsync();
        await ImportAsync(archive, "period,y\n2020-01,5\n", "2020-03-10");

        await Assert.ThrowsAsync<ServiceUnavailableException>(() =>
            session.Ledger.AppendAsync(epoch, () => [new WatchChanged("lost", true)])
        );
        await AssertSoundAsync(archive, entries: 2);
    }

    [Theory]
    [InlineData("truncate archive.entries, archive.datasets, archive.releases, archive.statements")]
    [InlineData("delete from archive.entries")]
    [InlineData("delete from archive.projection_seal")]
    [InlineData("002_projections.sql")]
    public async Task Projections_that_lag_are_made_again_before_an_import(string damage)
    {
        await using var archive = await TestArchive.CreateAsync();
        await ImportAsync(archive, January, "2020-02-10");
        await archive.SqlAsync(damage.EndsWith(".sql", StringComparison.Ordinal) ? Migration(damage) : damage);

        var file = archive.Write("next.csv", February);
        await archive.RunAsync("import", file, "--dataset", "us", "--published", "2020-03-10");

        var january = await archive.RunAsync("get", "y", "--as-of", "2020-02-10");
        Assert.Equal(["1"], january.Columns("value"));
        await AssertSoundAsync(archive, entries: 2);
    }

    [Theory]
    [InlineData("truncate archive.datasets")]
    [InlineData("set session_replication_role = replica; delete from archive.releases where number = 2")]
    [InlineData("update archive.releases set published = published - interval '1 year' where number = 2")]
    [InlineData("update archive.entries set subject = 'other' where position = 1")]
    public async Task Projections_that_contradict_the_events_are_refused_until_a_rebuild(string damage)
    {
        await using var archive = await TestArchive.CreateAsync();
        await ImportAsync(archive, January, "2020-02-10");
        await ImportAsync(archive, February, "2020-03-10");
        await archive.SqlAsync(damage);

        var file = archive.Write("next.csv", "period,y\n2020-01,3\n");
        string[] import = ["import", file, "--dataset", "us", "--published", "2020-04-10"];
        var refused = await archive.FailAsync(1, import);
        Assert.Contains("'archive rebuild'", refused.Errors);
        await archive.FailAsync(1, "get", "y");
        Assert.Equal(2, await archive.PositionAsync());

        await archive.RunAsync("rebuild");
        await archive.RunAsync(import);
        await AssertSoundAsync(archive, entries: 3);
    }

    [Fact]
    public async Task A_migration_that_empties_the_projections_fills_them_again()
    {
        await using var archive = await TestArchive.CreateAsync();
        await ImportAsync(archive, January, "2020-02-10");
        await archive.SqlAsync(Migration("002_projections.sql") + "; delete from archive.migrations where version > 4");

        await AssertSoundAsync(archive, entries: 1);
    }

    [Fact]
    public async Task An_event_that_could_not_be_written_leaves_the_audit_passing()
    {
        await using var archive = await TestArchive.CreateAsync();
        await archive.RunAsync(SmallEconomy.Import(archive, 0));
        await archive.SqlAsync(
            """
            create function refuse() returns trigger language plpgsql as $$ begin raise 'Not now.'; end $$;
            create trigger refuse before insert on archive.mt_events
                for each row when (new.stream_id = 'ledger') execute function refuse()
            """
        );
        var failed = await archive.TryAsync(SmallEconomy.Import(archive, 1));
        await archive.SqlAsync("drop function refuse cascade");

        await archive.RunAsync(SmallEconomy.Import(archive, 1));

        Assert.NotEqual(0, failed.Exit);
        Assert.Equal(1L, await archive.SqlAsync("select count(*) from archive.mt_events where type = 'tombstone'"));
        await AssertSoundAsync(archive, entries: 2);
    }

    [Fact]
    public async Task A_ledger_whose_chain_broke_before_the_upgrade_can_still_be_read_and_fails_its_audit()
    {
        await using var archive = await TestArchive.CreateAsync();
        await new StoredFixture("1.0").LoadDatabaseAsync(archive);
        await archive.SqlAsync(
            """
            alter table archive.mt_events disable trigger ledger_only_grows;
            update archive.mt_events set bdata = set_byte(bdata, 20, 255 - get_byte(bdata, 20)) where version = 9
            """
        );

        var values = await archive.RunAsync("get", "daily/rate");
        var audit = await archive.TryAsync("audit");

        Assert.Equal(5, values.Rows.Count);
        Assert.Equal(["9"], audit.Expect(1).Columns("first_bad_entry"));
    }

    [Theory]
    [InlineData("delete from archive.mt_events where version = 2")]
    [InlineData("update archive.mt_events set bdata = set_byte(bdata, length(bdata) - 2, 7) where version = 2")]
    public async Task Nothing_is_appended_to_a_last_entry_that_was_removed_or_changed(string damage)
    {
        await using var archive = await TestArchive.CreateAsync();
        await ImportAsync(archive, January, "2020-02-10");
        await ImportAsync(archive, February, "2020-03-10");
        await archive.SqlAsync($"alter table archive.mt_events disable trigger ledger_only_grows; {damage}");

        var file = archive.Write("next.csv", January);
        await archive.FailAsync(1, "import", file, "--dataset", "other", "--published", "2020-04-10");

        var audit = await archive.FailAsync(1, "audit");
        Assert.Equal(["2"], audit.Columns("first_bad_entry"));
    }

    private static Task ImportAsync(TestArchive archive, string text, string published) =>
        archive.ImportAsync(archive.Write("y.csv", text), "us", published);

    private static async Task AssertSoundAsync(TestArchive archive, int entries)
    {
        var audit = await archive.RunAsync("audit");
        Assert.Equal([$"ok,{entries}"], audit.Columns("verdict", "entries"));
        await archive.RunAsync("export", "ledger.archive");
    }

    private static string[] ValuesOf(string csv) => [.. Outcome.Csv(csv).Select(row => row["value"])];

    private static string Migration(string name) => File.ReadAllText(Path.Combine(Repository.Root, "migrations", name));
}
