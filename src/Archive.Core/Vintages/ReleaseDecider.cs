using NodaTime;

namespace Archive.Core;

/// <summary>
/// What to do with a release: record an event, refuse it, or (both null) nothing, since it is already there.
/// </summary>
internal readonly record struct ReleaseDecision(ReleaseRecorded? Event, Refusal? Refusal)
{
    public static ReleaseDecision AlreadyRecorded => default;

    public static ReleaseDecision Record(ReleaseRecorded release) => new(release, null);

    public static ReleaseDecision Refuse(Refusal refusal) => new(null, refusal);
}

/// <summary>Decides whether a release may join a dataset, and what of it is new.</summary>
internal static class ReleaseDecider
{
    private const long Head = ReleaseHeader.Staged;

    public static ReleaseDecision Decide(DatasetLog dataset, Release release, Instant now)
    {
        var publication = CountsAsSeenNow(release.Published, dataset.Zone, now) ? null : release.Published;
        var published = publication?.When.In(dataset.Zone) ?? now.Truncated();
        if (published > now && publication?.Basis != Basis.Simulated)
        {
            var cause = $"Its publication time, {publication?.When}, lies in the future.";
            const string Mend = "Give the real one with --published.";
            return ReleaseDecision.Refuse(new("release.in_future", cause, Mend, release.Source.Name));
        }

        if (ReleaseChecks.Check(dataset, release, published) is { } refusal)
            return ReleaseDecision.Refuse(refusal);

        var statements = NewStatements(dataset, release, published, isTimed: publication is not null);
        if (statements.Count == 0)
            return ReleaseDecision.AlreadyRecorded;

        var packed = statements.Select(statement =>
            StatementPacker.Pack(dataset, statement, release.Coverage, published)
        );
        var recorded = new ReleaseRecorded(
            dataset.Name,
            dataset.LastNumber + 1,
            dataset.Zone.Id,
            published,
            publication?.Basis ?? Basis.Observed,
            release.Coverage,
            release.Source,
            [.. packed]
        );
        return ReleaseDecision.Record(recorded);
    }

    /// <summary>
    /// Adds a release that was decided on but has no position yet, so that the next decision sees it.
    /// </summary>
    public static void Stage(DatasetLog dataset, ReleaseRecorded release) => dataset.Add(release, Head);

    /// <summary>
    /// True for today's date and this month's or quarter's label: their end is yet to come, but the data are in hand.
    /// </summary>
    private static bool CountsAsSeenNow(Publication? publication, DateTimeZone zone, Instant now)
    {
        if (publication is null)
            return false;

        var (when, basis) = publication.Value;
        var leeway = basis switch
        {
            Basis.Assumed => Duration.FromDays(92),
            Basis.Simulated => Duration.Zero,
            _ => when.IsDay ? Duration.FromHours(38) : Duration.FromMinutes(5),
        };
        var ahead = when.In(zone) - now;
        return ahead > Duration.Zero && ahead <= leeway;
    }

    /// <summary>The statements to record. A release of the whole dataset is recorded whole, or not at all.</summary>
    /// <param name="isTimed">
    /// False for a release with no time of its own, which counts only where it changes something.
    /// </param>
    private static IReadOnlyList<SeriesStatement> NewStatements(
        DatasetLog dataset,
        Release release,
        Instant published,
        bool isTimed
    )
    {
        var statements = release.Series.Where(IsNew).ToList();
        if (release.Coverage != Coverage.WholeDataset)
            return statements;

        return statements.Count > 0 || IsNewAsAWhole(dataset, release, published, isTimed) ? release.Series : [];

        bool IsNew(SeriesStatement statement)
        {
            var series = dataset.Find(statement.Name);
            if (series is null)
                return true;

            return isTimed
                ? !IsRecorded(series, statement, release, published)
                : !ChangesNothing(series, statement, release, published);
        }
    }

    /// <summary>
    /// True when statements of the same instant, which are known to agree with this one, already say all that it says.
    /// </summary>
    private static bool IsRecorded(SeriesLog series, SeriesStatement statement, Release release, Instant published)
    {
        var held = series.StandingAt(published, Head).ToArray();
        if (held.Length == 0)
            return false;

        var hasItsMetadata = statement.Metadata.Entries.All(entry =>
            held.Any(other => other.Metadata[entry.Key] is not null)
        );
        if (!hasItsMetadata)
            return false;

        if (held.Any(other => other.IsFull))
            return true;

        if (release.Coverage != Coverage.Partial)
            return false;

        var cells = statement.Observations;
        var partials = Array.ConvertAll(held, other => other.Unpack());
        var stated = Enumerable
            .Range(cells.Start, cells.Cells.Length)
            .Where(index => !Cell.IsAbsent(cells.CellAt(index)));
        return stated.All(index => partials.Any(other => !Cell.IsAbsent(other.CellAt(index))));
    }

    private static bool ChangesNothing(SeriesLog series, SeriesStatement statement, Release release, Instant now)
    {
        var metadata = series.MetadataAsOf(now, Head);
        if (!metadata.With(statement.Metadata).SameAs(metadata))
            return false;

        var cells = statement.Observations;
        var state = series.AsOf(now, Head) ?? Observations.Empty(cells.Frequency);
        foreach (var index in Differences.All(state, cells))
        {
            var isLeftAlone = release.Coverage == Coverage.Partial && Cell.IsAbsent(cells.CellAt(index));
            var staysGone = Cell.IsGone(cells.CellAt(index)) && Cell.IsGone(state.CellAt(index));
            if (!isLeftAlone && !staysGone)
                return false;
        }

        return true;
    }

    /// <summary>
    /// True when a release of the whole dataset says something by what it omits, though each series in it is already
    /// there.
    /// </summary>
    private static bool IsNewAsAWhole(DatasetLog dataset, Release release, Instant published, bool isTimed)
    {
        if (isTimed)
            return dataset.LastWholeRelease(published, Head)?.Published != published;

        var named = release.Series.Select(statement => statement.Name).ToHashSet();
        var omitted = dataset.Series.Where(series => !named.Contains(series.Id.Name));
        return omitted.Any(series => series.AsOf(published, Head) is { IsEmpty: false });
    }
}
