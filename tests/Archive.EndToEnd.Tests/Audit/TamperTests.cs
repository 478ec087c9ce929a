using Archive.Core;
using Archive.UseCases.Audit;
using Npgsql;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>The database's owner tampers with a copy of the story's ledger, which has 18 entries.</summary>
public class TamperTests
{
    private const string Unguard = "alter table archive.mt_events disable trigger ledger_only_grows;";
    private const string Events = "update archive.mt_events set";

    [Fact]
    public async Task The_database_refuses_updates_and_deletes_of_events()
    {
        var story = await Story.GetAsync();
        foreach (
            var sql in new[]
            {
                $"{Events} bdata = ''",
                "delete from archive.mt_events",
                "truncate archive.mt_events",
                "delete from archive.mt_streams",
            }
        )
            Assert.Contains(
                "only grows",
                (await Assert.ThrowsAsync<PostgresException>(() => story.Archive.SqlAsync(sql))).Message
            );
        Assert.Equal(
            "ok,18",
            (await Checks.AuditAsync(story.Archive, story.Early, story.Export)).Says("verdict", "entries")
        );
    }

    [Fact]
    public async Task A_changed_event_is_named_with_no_checkpoint_and_nothing_is_signed_over_a_broken_chain()
    {
        await using var archive = await (await Story.GetAsync()).CopyAsync();
        await archive.SqlAsync(Unguard + "create table public.honest as table archive.mt_events");
        foreach (
            var (position, sql) in new[]
            {
                (9, $"{Events} bdata = set_byte(bdata, length(bdata) - 5, 7) where version = 9"), // A forecast's value.
                (9, $"{Events} bdata = set_byte(bdata, 20, 255 - get_byte(bdata, 20)) where version = 9"), // The hash that it names.
                (18, $"{Events} bdata = set_byte(bdata, length(bdata) - 5, 7) where version = 18"), // The last, which none names.
                (2, $"{Events} bdata = null where version = 2"),
                (3, $"{Events} type = 'watch_changed' where version = 3"),
                (3, $"{Events} data = '[1]' where version = 3"),
                (5, "delete from archive.mt_events where version = 5"),
                (
                    8,
                    $"{Events} bdata = (select bdata from archive.mt_events m where m.version = 17 - mt_events.version) where version in (8, 9)"
                ),
                (16, "delete from archive.mt_events where version > 15"),
                (16, "delete from archive.mt_events where version > 15; update archive.mt_streams set version = 15"),
            }
        )
        {
            await archive.SqlAsync(
                $"truncate archive.mt_events; insert into archive.mt_events table public.honest; {sql}"
            );
            await using var session = await archive.OpenAsync();
            var verdict = await AuditLedger.AuditAsync(session);
            Assert.Equal(
                (sql, false, $"failed,{position}"),
                (sql, verdict.Passed, verdict.Says("verdict", "first_bad_entry"))
            );
            Assert.Contains(verdict.Report.Tables[0].Notes, note => note.Contains("trigger"));
            // These leave the chain whole.
            if (position is 3 or >= 16)
                continue;
            await Assert.ThrowsAsync<InvalidDataException>(() => CreateProof.CheckpointAsync(session));
            await Assert.ThrowsAsync<InvalidDataException>(() =>
                ExportLedger.RunAsync(session, Stream.Null, null, [], default)
            );
            Assert.False((await AuditLedger.RebuildAsync(session)).Passed);
        }
    }

    [Fact]
    public async Task An_edited_projection_is_named_and_a_rebuild_mends_it()
    {
        await using var archive = await (await Story.GetAsync()).CopyAsync();
        await using var session = await archive.OpenAsync();
        foreach (
            var (position, sql) in new[]
            {
                (
                    5,
                    "update archive.statements set packed = set_byte(packed, length(packed) - 1, 0) where position = 5 and series = 'y'"
                ),
                (2, "update archive.releases set published = published - interval '1 day' where position = 2"),
                (4, "update archive.releases set retracted_at = null"),
                (3, "update archive.datasets set zone = 'UTC' where name = 'other'"),
                (10, "delete from archive.entries where position = 10"),
            }
        )
        {
            await archive.SqlAsync(sql);
            Assert.Equal(
                $"failed,{position}",
                (await AuditLedger.AuditAsync(session)).Says("verdict", "first_bad_entry")
            );
            Assert.True((await AuditLedger.RebuildAsync(session)).Passed);
        }
        Assert.True((await AuditLedger.AuditAsync(session)).Passed);
    }

    [Fact]
    public async Task A_ledger_rewritten_with_fresh_hashes_is_caught_by_a_checkpoint_and_only_by_one()
    {
        var story = await Story.GetAsync();
        await using var archive = await story.CopyAsync();
        await RewriteAsync(
            archive,
            Checks.Altered<ForecastRecorded>(story.Export, 13, forecast =>
                forecast with
                {
                    Result = ForecastResult.Of(3),
                }
            )
        );
        var late = archive.Write(
            "late.txt",
            Evidence.Read([story.Export], null).Checkpoints[0].Text.ReplaceLineEndings("\r\n")
        );

        Assert.True((await Checks.AuditAsync(archive)).Passed);
        Assert.True((await Checks.AuditAsync(archive, story.Early)).Passed);
        Assert.Equal("failed,1", (await Checks.AuditAsync(archive, late)).Says("verdict", "first_bad_entry"));
        Assert.Equal(
            "failed,13",
            (await Checks.AuditAsync(archive, late, story.Early)).Says("verdict", "first_bad_entry")
        );
        Assert.Equal("failed,13", (await Checks.AuditAsync(archive, story.Export)).Says("verdict", "first_bad_entry"));
    }

    [Fact]
    public async Task A_ledger_cut_short_without_a_trace_is_caught_by_the_checkpoint_last_signed()
    {
        var story = await Story.GetAsync();
        await using var archive = await story.CopyAsync();
        await using (var before = await archive.OpenAsync())
            await CreateProof.CheckpointAsync(before);
        await RewriteAsync(archive, Checks.EntriesOf(story.Export).Take(12).Select(item => item.Entry));

        Assert.Equal("failed,13", (await Checks.AuditAsync(archive)).Says("verdict", "first_bad_entry"));
        await using var session = await archive.OpenAsync();
        await Assert.ThrowsAsync<InvalidDataException>(() => CreateProof.CheckpointAsync(session));
        await Assert.ThrowsAsync<InvalidDataException>(() =>
            ExportLedger.RunAsync(session, Stream.Null, null, [], default)
        );
    }

    [Fact]
    public async Task An_entry_that_claims_to_be_older_than_a_checkpoint_without_it_is_caught()
    {
        var story = await Story.GetAsync();
        using var scratch = new Scratch();
        var entries = Checks.EntriesOf(story.Export).ConvertAll(item => item.Entry);
        var forged = Checks.Forge(scratch.PathOf("forged"), [.. entries, entries[12]]);
        using var key = SigningKey.Create();
        var honest = Evidence.Read([story.Export], null).Checkpoints[0];
        var held = scratch.Write(
            "held.txt",
            Checkpoint.Sign(honest.Entries, honest.Root, honest.Time + NodaTime.Duration.FromDays(1), key).Text
        );

        Assert.True((await Checks.VerifyAsync(forged, held: story.Export)).Passed);
        Assert.StartsWith(
            "19,It is backdated",
            (await Checks.VerifyAsync(forged, held: held)).Says("first_bad_entry", "problem")
        );
    }

    /// <summary>Replaces the events, Marten's count of them and every projection.</summary>
    private static async Task RewriteAsync(TestArchive archive, IEnumerable<Entry> entries)
    {
        await archive.SqlAsync(
            Unguard
                + "truncate archive.mt_events, archive.mt_streams, archive.entries, archive.datasets, archive.releases, archive.statements"
        );
        Assert.True((await Checks.RestoreAsync(archive, Checks.Forge(archive.PathOf("forged"), entries))).Passed);
    }
}
