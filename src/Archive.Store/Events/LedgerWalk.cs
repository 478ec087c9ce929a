using Archive.Core;
using Archive.Store.Connections;
using Npgsql;

namespace Archive.Store.Events;

/// <summary>Reads the events through a check, trusting no projection.</summary>
internal static class LedgerWalk
{
    /// <summary>The last position, by the events or by Marten's own count of them, which outlives a removal.</summary>
    public static async Task<long> ClaimedHeadAsync(this NpgsqlConnection connection) =>
        Math.Max(
            await connection.HeadAsync(),
            (long?)await connection.ScalarAsync("select max(version) from archive.mt_streams") ?? 0
        );

    /// <summary>The entries after the check's head, up to the ledger's end or its first fault.</summary>
    public static async IAsyncEnumerable<IReadOnlyList<SealedEntry>> SoundPagesAsync(
        this NpgsqlConnection connection,
        HistoryCheck check,
        long? upTo = null
    )
    {
        var claimed = upTo ?? await connection.ClaimedHeadAsync();
        // From below 1, so that a row slipped in before the first entry is seen.
        await foreach (
            var page in connection.PagesAsync(
                check.Head.Position == 0 ? long.MinValue : check.Head.Position,
                upTo ?? long.MaxValue
            )
        )
        {
            if (
                page.Select(raw => check.Next(raw.Position, raw.Bytes))
                    .TakeWhile(entry => entry is not null)
                    .OfType<SealedEntry>()
                    .ToList() is
                { Count: > 0 } sound
            )
                yield return sound;
            if (check.Fault is not null)
                yield break;
        }
        check.End(claimed);
    }
}
