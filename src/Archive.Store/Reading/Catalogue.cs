using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;
using Archive.Store.Projections;

namespace Archive.Store.Reading;

/// <summary>Looks things up in the ledger without loading them.</summary>
internal sealed class Catalogue(Database database)
{
    private const int ShortestIdPrefix = 6;

    /// <summary>Every experiment that has a file or a submitted forecast, in ordinal order.</summary>
    public async Task<List<string>> ExperimentsAsync()
    {
        await using var connection = await database.ConnectAsync();
        // Steps from subject to subject along the index, where "distinct" would read a row for every forecast.
        return await connection.ListAsync(
            row => row.GetString(0),
            """
            with recursive subjects(name) as (
                select min(subject) from archive.entries
                union all select (select min(subject) from archive.entries where subject > name) from subjects where name is not null)
            select name from subjects where exists (select from archive.entries where subject = name and kind > 2) order by name
            """
        );
    }

    public async Task<List<string>> WatchedAsync()
    {
        var watched = new SortedDictionary<string, bool>(StringComparer.Ordinal);
        await using var connection = await database.ConnectAsync();
        await connection.ForEachEntryAsync(
            entry => watched[entry.Event.Subject] = ((WatchChanged)entry.Event).IsWatched,
            $"e.record_id is null and e.kind = {(int)EventKind.WatchChanged}"
        );
        return [.. watched.Where(pair => pair.Value).Select(pair => pair.Key)];
    }

    /// <summary>The forecasts and analyses whose ids start with the text; none where it is too short to be an id.</summary>
    public async Task<List<Entry>> RecordsAsync(string idPrefix)
    {
        var entries = new List<Entry>();
        if (idPrefix.Length < ShortestIdPrefix || !idPrefix.All(char.IsAsciiHexDigitLower))
            return entries;
        await using var connection = await database.ConnectAsync();
        await connection.ForEachEntryAsync(entries.Add, "e.record_id >= $1 and e.record_id < $1 || 'g'", idPrefix);
        return entries;
    }

    /// <summary>The releases at the positions from one to another.</summary>
    public async Task<List<Entry>> ReleasesAsync(long first, long last)
    {
        var entries = new List<Entry>();
        await using var connection = await database.ConnectAsync();
        await connection.ForEachEntryAsync(
            entries.Add,
            $"e.kind = {(int)EventKind.ReleaseRecorded} and e.position between $1 and $2",
            first,
            last
        );
        return entries;
    }

    /// <summary>Shows the entries at the positions from one to another, one at a time.</summary>
    public async Task ForEachEntryAsync(long first, long last, Action<Entry> take)
    {
        await using var connection = await database.ConnectAsync();
        await connection.ForEachEntryAsync(take, "e.position between $1 and $2", first, last);
    }

    /// <summary>The mark of a position that the ledger has reached.</summary>
    public async Task<LedgerMark> MarkAsync(long position)
    {
        await using var connection = await database.ConnectAsync();
        return await LedgerMark.ReadAsync(connection, position) ?? throw Outages.LedgerReplaced();
    }

    /// <summary>Null where the ledger has no such position.</summary>
    public async Task<Entry?> EntryAsync(long position)
    {
        await using var connection = await database.ConnectAsync();
        return await connection.BytesAtAsync(position) is { } bytes ? Entry.Read(bytes) : null;
    }
}
