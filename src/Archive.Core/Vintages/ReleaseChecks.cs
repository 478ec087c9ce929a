using NodaTime;

namespace Archive.Core;

/// <summary>
/// The reasons for which a release cannot join its dataset. Statements of one instant must agree, which is what makes
/// every load order give the same answers.
/// </summary>
internal static class ReleaseChecks
{
    private const long Head = ReleaseHeader.Staged;

    /// <summary>The first reason; null when there is none.</summary>
    public static Refusal? Check(DatasetLog dataset, Release release, Instant published)
    {
        if (CheckNames(release) is { } badName)
            return badName;

        foreach (var statement in release.Series)
        {
            var series = dataset.Find(statement.Name);
            if (series is null)
                continue;

            var refusal = CheckFrequency(series, statement, release)
                ?? CheckDelay(series, statement, release, published)
                ?? CheckSameInstant(series, statement, release, published);
            if (refusal is not null)
                return refusal;
        }

        return null;
    }

    private static Refusal? CheckNames(Release release)
    {
        var place = release.Source.Name;
        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (var statement in release.Series)
        {
            if (Names.CheckSeries(statement.Name, place) is { } refusal)
                return refusal;

            if (!seen.Add(statement.Name))
            {
                var cause = $"It states '{statement.Name}' twice.";
                return new("release.repeated_series", cause, "Give each series its own name.", place);
            }
        }

        return Names.CheckLabel(release.Dataset, "a dataset", place);
    }

    private static Refusal? CheckFrequency(SeriesLog series, SeriesStatement statement, Release release)
    {
        var cells = statement.Observations;
        if (cells.IsEmpty)
            return null;

        var first = series.FirstStatement(Instant.MaxValue, Head);
        if (first is null || first.Frequency == cells.Frequency)
            return null;

        return new(
            "release.frequency",
            $"{series.Id} is {first.Frequency.Name()} in the archive and {cells.Frequency.Name()} here.",
            "Import it into another dataset with --dataset, or set its frequency with --frequency.",
            release.Source.Name
        );
    }

    private static Refusal? CheckDelay(SeriesLog series, SeriesStatement statement, Release release, Instant published)
    {
        if (!release.IsFromDelay)
            return null;

        var cells = statement.Observations;
        var other = UnderAnotherDelay(series.Statements, cells.Start, published);
        if (other is null)
            return null;

        var when = Moment.Describing(other.Release.Published, series.Dataset.Zone);
        return new(
            "delay.conflict",
            $"{series.Id} has {cells.First} under another delay, released {when}.",
            "Import it into another dataset with --dataset, or first retract the earlier import.",
            release.Source.Name
        );
    }

    /// <summary>
    /// One delay releases periods in their order, so all statements are searched only where a neighbour in time breaks
    /// that order.
    /// </summary>
    private static Statement? UnderAnotherDelay(Timeline<Statement> statements, int index, Instant published)
    {
        var later = statements.CountPublishedBy(published);
        var followsEarlier = later == 0 || statements[later - 1].Span.End <= index;
        var precedesLater = later == statements.Count || statements[later].Span.Start > index;
        if (followsEarlier && precedesLater)
            return null;

        // The same delay again.
        if (statements.PublishedAt(published).Any(ReleasesPeriod))
            return null;

        return statements.PublishedBy(Instant.MaxValue).FirstOrDefault(ReleasesPeriod);

        bool ReleasesPeriod(Statement held) =>
            held.Span == (index, index + 1) && held.Release.Basis == Basis.Simulated && held.Release.StandsAt(Head);
    }

    private static Refusal? CheckSameInstant(
        SeriesLog series,
        SeriesStatement statement,
        Release release,
        Instant published
    )
    {
        var isFull = release.Coverage != Coverage.Partial;
        foreach (var held in series.StandingAt(published, Head))
        {
            var clash = ClashingPeriod(held, statement, isFull) ?? ClashingMetadata(held, statement);
            if (clash is null)
                continue;

            var when = Moment.Describing(published, series.Dataset.Zone);
            var cause = $"{series.Id} already has a vintage published {when}, which differs in {clash}.";
            return new("release.conflict", cause, MendForConflictWith(held.Release), release.Source.Name);
        }

        return null;
    }

    /// <summary>
    /// The first period on which two statements of one instant disagree. A partial one has no view on what it leaves
    /// out.
    /// </summary>
    private static string? ClashingPeriod(Statement held, SeriesStatement statement, bool isFull)
    {
        var theirs = held.Unpack();
        var ours = statement.Observations;
        foreach (var index in Differences.All(theirs, ours))
        {
            var theirCell = theirs.CellAt(index);
            var ourCell = ours.CellAt(index);
            var isEitherSilent = (!held.IsFull && Cell.IsAbsent(theirCell)) || (!isFull && Cell.IsAbsent(ourCell));
            var areBothGone = Cell.IsGone(theirCell) && Cell.IsGone(ourCell);
            if (!isEitherSilent && !areBothGone)
                return new TimePeriod(ours.IsEmpty ? theirs.Frequency : ours.Frequency, index).ToString();
        }

        return null;
    }

    private static string? ClashingMetadata(Statement held, SeriesStatement statement)
    {
        foreach (var (key, text) in statement.Metadata.Entries)
        {
            var heldText = held.Metadata[key];
            if (heldText is not null && heldText != text)
                return $"the {key}";
        }

        return null;
    }

    private static string MendForConflictWith(ReleaseHeader other)
    {
        if (other.Position == ReleaseHeader.Staged)
            return "Both are in this import: leave one out, or import it with its own --published time.";

        return "Give this one its own time with --published, or first retract the other: "
            + $"archive retract {other.Position} --reason TEXT.";
    }
}
