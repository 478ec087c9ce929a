using Archive.Core;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Operations;

/// <summary>One entry of the ledger, in brief.</summary>
/// <param name="Id">Null unless it is a forecast or an analysis.</param>
internal sealed record EntrySummary(
    long Position,
    Moment RecordedAt,
    string Kind,
    string Subject,
    string? Detail,
    string? Id,
    string Actor
);

/// <summary>A page of the ledger, newest entry first.</summary>
internal sealed record EntryList(IReadOnlyList<EntrySummary> Entries)
{
    /// <summary>The position just before those listed; null where they reach the start.</summary>
    public long? Older => Entries.Count > 0 && Entries[^1].Position > 1 ? Entries[^1].Position - 1 : null;

    public Table ToTable() =>
        new(
            "entries",
            ["position", "recorded_at", "kind", "subject", "detail", "id", "actor"],
            [.. Entries.Select(ToRow)]
        );

    private static object?[] ToRow(EntrySummary entry) =>
        [entry.Position, entry.RecordedAt, entry.Kind, entry.Subject, entry.Detail, entry.Id, entry.Actor];
}

/// <summary>Lists the ledger's entries, a page at a time.</summary>
internal static class ListEntries
{
    public const int PageSize = 50;

    /// <param name="upTo">The position of the newest entry to list; null for the view's own.</param>
    public static async Task<EntryList> RunAsync(LedgerView ledger, long? upTo)
    {
        var head = await ledger.PositionAsync();
        var last = Math.Min(upTo ?? head, head);

        var entries = new List<EntrySummary>();
        await ledger.Session.Ledger.Catalogue.ForEachEntryAsync(last - PageSize + 1, last, entry =>
            entries.Add(Summarise(entry))
        );
        entries.Reverse();
        return new EntryList(entries);
    }

    private static EntrySummary Summarise(Entry entry) =>
        new(
            entry.Position,
            Moment.At(entry.RecordedAt),
            entry.Event.Kind.DisplayName(),
            entry.Event.Subject,
            DetailOf(entry.Event),
            entry.Event.RecordId,
            entry.Actor
        );

    private static string? DetailOf(LedgerEvent happened) =>
        happened switch
        {
            ReleaseRecorded release => release.Source.Name,
            ReleaseRetracted retraction => retraction.Reason,
            ForecastRecorded forecast => $"{forecast.Model}, {forecast.Period}",
            AnalysisRecorded analysis => analysis.Name,
            WatchChanged watch => watch.IsWatched ? "watch" : "unwatch",
            _ => null,
        };
}
