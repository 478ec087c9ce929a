using Archive.Core;
using Archive.UseCases.Audit;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>The checks, run in this process, and ways to forge what they check.</summary>
internal static class Checks
{
    public static Task<CheckResult> VerifyAsync(
        string path,
        AuditDepth depth = null,
        string key = null,
        params string[] held
    ) => VerifyFile.RunAsync(path, Evidence.Read(held, key), depth ?? new(), threads: 1, new Feedback());

    /// <summary>In a session of its own, which has seen nothing before.</summary>
    public static async Task<CheckResult> AuditAsync(TestArchive archive, params string[] held)
    {
        await using var session = await archive.OpenAsync();
        return await AuditLedger.AuditAsync(session, new() { Evidence = Evidence.Read(held, null) });
    }

    public static async Task<CheckResult> RestoreAsync(TestArchive archive, string path, string key = null)
    {
        await using var session = await archive.OpenAsync();
        return await RestoreLedger.RunAsync(() => Task.FromResult(session), path, Evidence.Read([], key), default);
    }

    /// <summary>Those columns of each row, joined by commas.</summary>
    public static string[] Columns(this Table table, params string[] names)
    {
        var columns = table.Columns.ToList();
        var indexes = Array.ConvertAll(names, columns.IndexOf);
        return [.. table.Rows.Select(row => string.Join(',', indexes.Select(index => Table.Text(row[index]))))];
    }

    /// <summary>Those columns of the first table's one row.</summary>
    public static string Says(this CheckResult verdict, params string[] names) =>
        verdict.Report.Tables[0].Columns(names).Single();

    /// <summary>The code of the refusal that the action must end in.</summary>
    public static async Task<string> RefusalCodeAsync(Func<Task> action)
    {
        var refused = await Assert.ThrowsAsync<RefusalException>(action);
        return refused.Refusal.Code;
    }

    public static List<Entry> EntriesOf(string export) => SealedEntriesOf(export).ConvertAll(item => item.Entry);

    public static List<SealedEntry> SealedEntriesOf(string export)
    {
        using var file = new ProofFile(export);
        using var reader = file.ReadExport([]);
        return [.. reader.Entries()];
    }

    /// <summary>
    /// The entries with fresh positions and hashes, as someone who knows the format would rewrite them.
    /// </summary>
    public static List<SealedEntry> Rechained(IEnumerable<Entry> entries)
    {
        var chain = new List<SealedEntry>();
        foreach (var entry in entries)
        {
            var head = chain.LastOrDefault()?.AsHead ?? ChainHead.Start;
            chain.Add(head.Seal(entry.Event, entry.RecordedAt, entry.Actor));
        }

        return chain;
    }

    /// <summary>Writes a well-signed export of any entries at all, with a new key, and returns its path.</summary>
    public static string Forge(string path, IEnumerable<Entry> entries)
    {
        using var key = SigningKey.Create();
        using var file = File.Create(path);
        using var writer = new ExportWriter(file, null);
        var range = new CompactRange();
        foreach (var entry in Rechained(entries))
        {
            writer.Write(entry);
            range.Add(new(0, entry.Hash));
        }

        var checkpoint = Checkpoint.Sign(range.End, range.Root, NodaTime.Instant.FromUtc(2021, 1, 1, 0, 0), key);
        writer.Finish(checkpoint, key);
        return path;
    }

    /// <summary>The entries of an export, with the event at one position changed.</summary>
    public static IEnumerable<Entry> Altered<T>(string export, long position, Func<T, LedgerEvent> change)
        where T : LedgerEvent =>
        EntriesOf(export)
            .Select(entry => entry.Position == position ? entry with { Event = change((T)entry.Event) } : entry);
}
