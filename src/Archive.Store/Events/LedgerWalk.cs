using Archive.Core;
using Archive.Store.Connections;
using Npgsql;

namespace Archive.Store.Events;

/// <summary>Reads the events through a check, trusting no projection.</summary>
internal static class LedgerWalk
{
    /// <summary>The last position, by the events or by Marten's own count of them, which outlives a removal.</summary>
    public static async Task<long> ClaimedHeadAsync(this NpgsqlConnection connection)
    {
        var byEvents = await connection.HeadAsync();
        var byMarten = (long?)await connection.ScalarAsync("select max(version) from archive.mt_streams") ?? 0;
        return Math.Max(byEvents, byMarten);
    }

    /// <summary>The entries after the check's head, up to the ledger's end or its first fault.</summary>
    public static async IAsyncEnumerable<IReadOnlyList<SealedEntry>> SoundPagesAsync(
        this NpgsqlConnection connection,
        HistoryCheck check,
        long? upTo = null
    )
    {
        var claimedHead = upTo ?? await connection.ClaimedHeadAsync();

        // From below 1, so that a row slipped in before the first entry is seen.
        var after = check.Head.Position == 0 ? long.MinValue : check.Head.Position;
        await foreach (var page in connection.PagesAsync(after, upTo ?? long.MaxValue))
        {
            var sound = TakeWhileSound(page, check);
            if (sound.Count > 0)
                yield return sound;

            if (check.Fault is not null)
                yield break;
        }

        check.End(claimedHead);
    }

    private static List<SealedEntry> TakeWhileSound(IReadOnlyList<RawEntry> page, HistoryCheck check)
    {
        var sound = new List<SealedEntry>();
        foreach (var raw in page)
        {
            var entry = check.Next(raw.Position, raw.Bytes);
            if (entry is null)
                break;

            sound.Add(entry);
        }

        return sound;
    }
}
