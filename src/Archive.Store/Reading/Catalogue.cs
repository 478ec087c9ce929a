using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Events;
using Archive.Store.Projections;

namespace Archive.Store.Reading;

/// <summary>Looks things up in the ledger without loading them.</summary>
internal sealed class Catalogue(Database database)
{
    private const int MinIdPrefixLength = 6;

    /// <summary>Every experiment that has a file or a submitted forecast, in ordinal order.</summary>
    public async Task<List<string>> ExperimentsAsync()
    {
        // Steps from subject to subject along the index, where "distinct" would read a row for every forecast.
        const string Select = $"""
            with recursive subjects(name) as (
                select min(subject) from archive.entries
                union all
                select (select min(subject) from archive.entries where subject > name)
                from subjects where name is not null
            )
            select name from subjects
            where exists (select from archive.entries e where e.subject = name and not {EventReader.IsAboutData})
            order by name
            """;
        await using var connection = await database.ConnectAsync();
        return await connection.ListAsync(row => row.GetString(0), Select);
    }

    /// <summary>The experiments whose last change of watch was to start it, in ordinal order.</summary>
    public async Task<List<string>> WatchedAsync()
    {
        var watched = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var entry in await SelectAsync($"e.record_id is null and e.kind = {(int)EventKind.WatchChanged}"))
        {
            var change = (WatchChanged)entry.Event;
            if (change.IsWatched)
                watched.Add(change.Experiment);
            else
                watched.Remove(change.Experiment);
        }

        return [.. watched];
    }

    /// <summary>
    /// The forecasts and analyses whose ids start with the text; none where it is too short to be an id.
    /// </summary>
    public async Task<List<Entry>> RecordsAsync(string idPrefix)
    {
        if (idPrefix.Length < MinIdPrefixLength || !idPrefix.All(char.IsAsciiHexDigitLower))
            return [];

        // Every hexadecimal digit sorts before 'g'.
        return await SelectAsync("e.record_id >= $1 and e.record_id < $1 || 'g'", idPrefix);
    }

    /// <summary>The releases at the positions from one to another.</summary>
    public Task<List<Entry>> ReleasesAsync(long first, long last) =>
        SelectAsync($"e.kind = {(int)EventKind.ReleaseRecorded} and e.position between $1 and $2", first, last);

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
        var bytes = await connection.BytesAtAsync(position);
        return bytes is null ? null : Entry.Read(bytes);
    }

    private async Task<List<Entry>> SelectAsync(string condition, params object[] arguments)
    {
        var entries = new List<Entry>();
        await using var connection = await database.ConnectAsync();
        await connection.ForEachEntryAsync(entries.Add, condition, arguments);
        return entries;
    }
}
