using Archive.Core;
using Archive.UseCases.Audit;
using Npgsql;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>The database's owner tampers with a copy of the story's ledger, which has 18 entries.</summary>
public class TamperTests
{
    private const string Unguard = "alter table archive.mt_events disable trigger ledger_only_grows;";
    private const string UpdateEvents = "update archive.mt_events set";

    /// <summary>Changes to the events, each with the first entry that an audit must name.</summary>
    private static readonly (int Position, string Sql)[] EventEdits =
    [
        // A forecast's value.
        (9, $"{UpdateEvents} bdata = set_byte(bdata, length(bdata) - 5, 7) where version = 9"),
        // The hash that it names.
        (9, $"{UpdateEvents} bdata = set_byte(bdata, 20, 255 - get_byte(bdata, 20)) where version = 9"),
        // The last entry, which no other names.
        (18, $"{UpdateEvents} bdata = set_byte(bdata, length(bdata) - 5, 7) where version = 18"),
        (2, $"{UpdateEvents} bdata = null where version = 2"),
        (3, $"{UpdateEvents} type = 'watch_changed' where version = 3"),
        (3, $"{UpdateEvents} data = '[1]' where version = 3"),
        (5, "delete from archive.mt_events where version = 5"),
        // Two entries swapped.
        (
            8,
            $"{UpdateEvents} bdata = "
                + "(select bdata from archive.mt_events m where m.version = 17 - mt_events.version) "
                + "where version in (8, 9)"
        ),
        (16, "delete from archive.mt_events where version > 15"),
        (16, "delete from archive.mt_events where version > 15; update archive.mt_streams set version = 15"),
    ];

    /// <summary>Changes to the projections, each with the first entry that an audit must name.</summary>
    private static readonly (int Position, string Sql)[] ProjectionEdits =
    [
        (
            5,
            "update archive.statements set packed = set_byte(packed, length(packed) - 1, 0) "
                + "where position = 5 and series = 'y'"
        ),
        (2, "update archive.releases set published = published - interval '1 day' where position = 2"),
        (4, "update archive.releases set retracted_at = null"),
        (3, "update archive.datasets set zone = 'UTC' where name = 'other'"),
        (10, "delete from archive.entries where position = 10"),
    ];

    [Fact]
    public async Task The_database_refuses_updates_and_deletes_of_events()
    {
        var story = await Story.GetAsync();
        string[] edits =
        [
            $"{UpdateEvents} bdata = ''",
            "delete from archive.mt_events",
            "truncate archive.mt_events",
            "delete from archive.mt_streams",
        ];

        foreach (var sql in edits)
        {
            var refused = await Assert.ThrowsAsync<PostgresException>(() => story.Archive.SqlAsync(sql));
            Assert.Contains("only grows", refused.Message);
        }

        var audit = await Checks.AuditAsync(story.Archive, story.Early, story.Export);
        Assert.Equal("ok,18", audit.Says("verdict", "entries"));
    }

    [Fact]
    public async Task A_changed_event_is_named_with_no_checkpoint_and_nothing_is_signed_over_a_broken_chain()
    {
        await using var archive = await Story.CopyAsync();
        await archive.SqlAsync(Unguard + "create table public.honest as table archive.mt_events");

        foreach (var (position, sql) in EventEdits)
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
            Assert.Contains(verdict.Report.Tables[0].Notes, note => note.English.Contains("trigger"));

            var isChainWhole = position is 3 or >= 16;
            if (isChainWhole)
                continue;

            await Assert.ThrowsAsync<InvalidDataException>(() => CreateProof.CheckpointAsync(session));
            await Assert.ThrowsAsync<InvalidDataException>(() =>
                ExportLedger.RunAsync(session, Stream.Null, null, [], default)
            );

            var rebuild = await AuditLedger.RebuildAsync(session);
            Assert.False(rebuild.Passed);
        }
    }

    [Fact]
    public async Task An_edited_projection_is_named_and_a_rebuild_mends_it()
    {
        await using var archive = await Story.CopyAsync();
        await using var session = await archive.OpenAsync();

        foreach (var (position, sql) in ProjectionEdits)
        {
            await archive.SqlAsync(sql);
            var audit = await AuditLedger.AuditAsync(session);
            Assert.Equal($"failed,{position}", audit.Says("verdict", "first_bad_entry"));

            var rebuild = await AuditLedger.RebuildAsync(session);
            Assert.True(rebuild.Passed);
        }
        var mended = await AuditLedger.AuditAsync(session);
        Assert.True(mended.Passed);
    }

    [Fact]
    public async Task A_ledger_rewritten_with_fresh_hashes_is_caught_by_a_checkpoint_and_only_by_one()
    {
        var story = await Story.GetAsync();
        await using var archive = await Story.CopyAsync();
        var entries = Checks.Altered<ForecastRecorded>(story.Export, 13, forecast =>
            forecast with
            {
                Result = ForecastResult.Of(3),
            }
        );
        await RewriteAsync(archive, entries);
        var lastCheckpoint = Evidence.Read([story.Export], null).Checkpoints[0];
        var late = archive.Write("late.txt", lastCheckpoint.Text.ReplaceLineEndings("\r\n"));

        var unaided = await Checks.AuditAsync(archive);
        Assert.True(unaided.Passed);

        var withEarly = await Checks.AuditAsync(archive, story.Early);
        Assert.True(withEarly.Passed);

        var withLate = await Checks.AuditAsync(archive, late);
        Assert.Equal("failed,1", withLate.Says("verdict", "first_bad_entry"));

        var withBoth = await Checks.AuditAsync(archive, late, story.Early);
        Assert.Equal("failed,13", withBoth.Says("verdict", "first_bad_entry"));

        var withExport = await Checks.AuditAsync(archive, story.Export);
        Assert.Equal("failed,13", withExport.Says("verdict", "first_bad_entry"));
    }

    [Fact]
    public async Task A_ledger_cut_short_without_a_trace_is_caught_by_the_checkpoint_last_signed()
    {
        var story = await Story.GetAsync();
        await using var archive = await Story.CopyAsync();
        await using (var before = await archive.OpenAsync())
            await CreateProof.CheckpointAsync(before);
        await RewriteAsync(archive, Checks.EntriesOf(story.Export).Take(12));

        var audit = await Checks.AuditAsync(archive);
        Assert.Equal("failed,13", audit.Says("verdict", "first_bad_entry"));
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
        var entries = Checks.EntriesOf(story.Export);
        var forged = Checks.Forge(scratch.PathOf("forged"), [.. entries, entries[12]]);
        using var key = SigningKey.Create();
        var honest = Evidence.Read([story.Export], null).Checkpoints[0];
        var dayLater = Checkpoint.Sign(honest.Entries, honest.Root, honest.Time + NodaTime.Duration.FromDays(1), key);
        var held = scratch.Write("held.txt", dayLater.Text);

        var withExport = await Checks.VerifyAsync(forged, held: story.Export);
        Assert.True(withExport.Passed);

        var withLaterCheckpoint = await Checks.VerifyAsync(forged, held: held);
        Assert.StartsWith("19,It is backdated", withLaterCheckpoint.Says("first_bad_entry", "problem"));
    }

    /// <summary>Replaces the events, Marten's count of them and every projection.</summary>
    private static async Task RewriteAsync(TestArchive archive, IEnumerable<Entry> entries)
    {
        await archive.SqlAsync(
            Unguard
                + "truncate archive.mt_events, archive.mt_streams, "
                + "archive.entries, archive.datasets, archive.releases, archive.statements"
        );

        var restored = await Checks.RestoreAsync(archive, Checks.Forge(archive.PathOf("forged"), entries));
        Assert.True(restored.Passed);
    }
}
