using Archive.Core;
using Archive.Store.Connections;
using NodaTime;
using Npgsql;

namespace Archive.Store.Reading;

/// <summary>Finds the entries that give some series the same history on their own as they have in the whole ledger.</summary>
internal static class ReleaseSelection
{
    /// <summary>
    /// The positions of the releases that state those series or withdraw them by omission, of the
    /// releases that those are packed against, and of their retractions.
    /// Retracted releases count, since answers at earlier positions rest on them.
    /// </summary>
    /// <param name="neededUpTo">For a series' name, the latest publication time that matters; null where none does.</param>
    /// <param name="needsZone">True keeps a release even if no series needs one, since only a release tells the dataset's time zone.</param>
    public static async Task<List<long>> PositionsAsync(
        NpgsqlConnection connection,
        long head,
        string dataset,
        Func<string, Instant?> neededUpTo,
        bool needsZone
    )
    {
        var limits = (
            await connection.ListAsync(
                row => row.GetString(0),
                "select distinct series from archive.statements where dataset = $1 and position <= $2",
                dataset,
                head
            )
        ).ToDictionary(name => name, neededUpTo, StringComparer.Ordinal);
        var releases = (
            await connection.ListAsync(
                row =>
                    (
                        Number: row.GetInt32(0),
                        Position: row.GetInt64(1),
                        Published: row.GetInstant(2),
                        Coverage: (Coverage)row.GetInt16(3),
                        RetractedAt: row.GetInt64(4)
                    ),
                "select number, position, published, coverage, coalesce(retracted_at, 0) from archive.releases where dataset = $1 and position <= $2",
                dataset,
                head
            )
        ).ToDictionary(release => release.Number);

        var latest = limits.Values.Max();
        var chosen = releases
            .Values.Where(release => release.Coverage == Coverage.WholeDataset && release.Published <= latest)
            .Select(release => release.Number)
            .ToHashSet();
        // Newest first, since a base always comes before what is packed against it. An entry goes whole, so it needs the bases of all its series.
        await connection.ForEachAsync(
            row =>
            {
                var number = row.GetInt32(0);
                var published = releases[row.GetInt32(0)].Published;
                if (
                    chosen.Contains(number) || row.GetFieldValue<string[]>(1).Any(series => published <= limits[series])
                )
                    chosen.UnionWith(
                        row.GetFieldValue<byte[][]>(2)
                            .Select(start => new CanonicalReader(start).Count())
                            .Where(@base => @base != 0)
                            .Append(number)
                    );
            },
            """
            select release, array_agg(series), array_agg(distinct substring(packed for 5)) from archive.statements
            where dataset = $1 and position <= $2 group by release order by release desc
            """,
            dataset,
            head
        );

        if (needsZone && chosen.Count == 0 && releases.Count > 0)
            chosen.Add(1);
        return
        [
            .. chosen
                .SelectMany(number => new[] { releases[number].Position, releases[number].RetractedAt })
                .Where(position => position > 0 && position <= head),
        ];
    }
}
