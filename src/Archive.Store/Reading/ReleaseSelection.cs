using Archive.Core;
using Archive.Store.Connections;
using NodaTime;
using Npgsql;

namespace Archive.Store.Reading;

/// <summary>
/// Finds the entries that give some series the same history on their own as they have in the whole ledger.
/// </summary>
internal static class ReleaseSelection
{
    /// <summary>
    /// The positions of the releases that state those series or withdraw them by omission, of the
    /// releases that those are packed against, and of their retractions.
    /// Retracted releases count, since answers at earlier positions rest on them.
    /// </summary>
    /// <param name="neededUpTo">
    /// For a series' name, the latest publication time that matters; null where none does.
    /// </param>
    /// <param name="needsZone">
    /// True keeps a release even if no series needs one, since only a release tells the dataset's time zone.
    /// </param>
    public static async Task<List<long>> PositionsAsync(
        NpgsqlConnection connection,
        long head,
        string dataset,
        Func<string, Instant?> neededUpTo,
        bool needsZone
    )
    {
        var names = await SeriesNamesAsync(connection, head, dataset);
        var limits = names.ToDictionary(name => name, neededUpTo, StringComparer.Ordinal);
        var releases = await ReleasesAsync(connection, head, dataset);

        var latest = limits.Values.Max();
        var withdrawing = releases.Values.Where(release => release.IsWholeDataset && release.Published <= latest);
        var chosen = withdrawing.Select(release => release.Number).ToHashSet();

        // Newest first, since a base always comes before what is packed against it.
        const string Select = """
            select release, array_agg(series), array_agg(distinct substring(packed for 5)) from archive.statements
            where dataset = $1 and position <= $2 group by release order by release desc
            """;
        await connection.ForEachAsync(Consider, Select, dataset, head);
        if (needsZone && chosen.Count == 0 && releases.Count > 0)
            chosen.Add(1);

        var positions = chosen.SelectMany(number => releases[number].Positions);
        return [.. positions.Where(position => position <= head)];

        void Consider(NpgsqlDataReader row)
        {
            var release = releases[row.GetInt32(0)];
            var isNeeded =
                chosen.Contains(release.Number)
                || row.GetFieldValue<string[]>(1).Any(series => release.Published <= limits[series]);
            if (!isNeeded)
                return;

            // An entry goes whole, so it needs the bases of all its series. A statement opens with its base's number.
            var bases = row.GetFieldValue<byte[][]>(2).Select(start => new CanonicalReader(start).Count());
            chosen.UnionWith(bases.Where(number => number != 0));
            chosen.Add(release.Number);
        }
    }

    private static Task<List<string>> SeriesNamesAsync(NpgsqlConnection connection, long head, string dataset)
    {
        const string Select = "select distinct series from archive.statements where dataset = $1 and position <= $2";
        return connection.ListAsync(row => row.GetString(0), Select, dataset, head);
    }

    private static async Task<Dictionary<int, Candidate>> ReleasesAsync(
        NpgsqlConnection connection,
        long head,
        string dataset
    )
    {
        const string Select = """
            select number, published, coverage, position, retracted_at from archive.releases
            where dataset = $1 and position <= $2
            """;
        var releases = await connection.ListAsync(ReadCandidate, Select, dataset, head);
        return releases.ToDictionary(release => release.Number);
    }

    private static Candidate ReadCandidate(NpgsqlDataReader row)
    {
        var isWholeDataset = (Coverage)row.GetInt16(2) == Coverage.WholeDataset;
        long[] positions = row.IsDBNull(4) ? [row.GetInt64(3)] : [row.GetInt64(3), row.GetInt64(4)];
        return new(row.GetInt32(0), row.GetInstant(1), isWholeDataset, positions);
    }

    /// <param name="Positions">The release's own, and that of its retraction if it has one.</param>
    private sealed record Candidate(int Number, Instant Published, bool IsWholeDataset, long[] Positions);
}
