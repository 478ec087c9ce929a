using NodaTime;

namespace Archive.Core;

/// <summary>What to do with a release: record an event, refuse it, or (both null) nothing, since it is already there.</summary>
internal readonly record struct ReleaseDecision(ReleaseRecorded? Event, Refusal? Refusal);

/// <summary>
/// Decides whether a release may join a dataset, and packs it. Statements of one instant must agree, which is what makes
/// every load order give the same answers.
/// </summary>
internal static class ReleaseDecider
{
    // A pin above every real position, and below the one that stands for "never retracted".
    private const long Head = long.MaxValue - 1;

    public static ReleaseDecision Decide(DatasetLog dataset, Release release, Instant now)
    {
        var publication = StillToCome(release.Published, dataset.Zone, now) ? null : release.Published;
        var published = publication?.When.In(dataset.Zone) ?? now.Truncated();
        if (published > now && publication?.Basis != Basis.Simulated)
            return new(
                null,
                new(
                    "release.in_future",
                    $"Its publication time, {publication?.When}, lies in the future.",
                    "Give the real one with --published.",
                    release.Source.Name
                )
            );
        if (CheckNames(release) is { } badName)
            return new(null, badName);

        var news = new List<SeriesStatement>();
        foreach (var statement in release.Series)
        {
            var series = dataset.Find(statement.Name);
            if (series is not null && Check(series, statement, release, published) is { } refusal)
                return new(null, refusal);
            if (
                series is null
                || !(
                    publication is null
                        ? ChangesNothing(series, statement, release, published)
                        : IsRecorded(series, statement, release, published)
                )
            )
                news.Add(statement);
        }
        if (
            release.Coverage == Coverage.WholeDataset
            && (news.Count > 0 || IsNewAsAWhole(dataset, release, published, isTimed: publication is not null))
        )
            news = [.. release.Series];
        if (news.Count == 0)
            return default;
        return new(
            new ReleaseRecorded(
                dataset.Name,
                dataset.LastNumber + 1,
                dataset.Zone.Id,
                published,
                publication?.Basis ?? Basis.Observed,
                release.Coverage,
                release.Source,
                [
                    .. news.Select(statement =>
                        Pack(dataset.Find(statement.Name), statement, release.Coverage, published)
                    ),
                ]
            ),
            null
        );
    }

    /// <summary>Adds a release that was decided on but has no position yet, so that the next decision sees it.</summary>
    public static void Stage(DatasetLog dataset, ReleaseRecorded release) => dataset.Add(release, Head);

    /// <summary>
    /// True for today's date and this month's or quarter's label: their end is yet to come, but the data are in hand, so they count as seen now.
    /// </summary>
    private static bool StillToCome(Publication? publication, DateTimeZone zone, Instant now) =>
        publication is var (when, basis)
        && when.In(zone) > now
        && when.In(zone) - now
            <= basis switch
            {
                Basis.Assumed => Duration.FromDays(92),
                Basis.Simulated => Duration.Zero,
                _ => when.IsDay ? Duration.FromHours(38) : Duration.FromMinutes(5),
            };

    private static Refusal? CheckNames(Release release)
    {
        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (var statement in release.Series)
        {
            if (Names.CheckSeries(statement.Name, release.Source.Name) is { } refusal)
                return refusal;
            if (!seen.Add(statement.Name))
                return new(
                    "release.repeated_series",
                    $"It states '{statement.Name}' twice.",
                    "Give each series its own name.",
                    release.Source.Name
                );
        }
        return Names.CheckLabel(release.Dataset, "a dataset", release.Source.Name);
    }

    private static Refusal? Check(SeriesLog series, SeriesStatement statement, Release release, Instant published)
    {
        var cells = statement.Observations;
        if (
            !cells.IsEmpty
            && series.FirstStatement(Instant.MaxValue, Head)?.Frequency is { } frequency
            && frequency != cells.Frequency
        )
        {
            return new(
                "release.frequency",
                $"{series.Id} is {frequency.Name()} in the archive and {cells.Frequency.Name()} here.",
                "Import it into another dataset with --dataset, or set its frequency with --frequency.",
                release.Source.Name
            );
        }
        if (release.IsFromDelay && UnderAnotherDelay(series.Statements, cells.Start, published) is { } other)
        {
            return new(
                "delay.conflict",
                $"{series.Id} has {cells.First} under another delay, released {Moment.Describing(other.Release.Published, series.Dataset.Zone)}.",
                "Import it into another dataset with --dataset, or first retract the earlier import.",
                release.Source.Name
            );
        }

        foreach (var held in Standing(series, published))
        {
            var clash = Clash(held, statement, release.Coverage != Coverage.Partial)
                ?? statement
                    .Metadata.Entries.Where(entry => held.Metadata[entry.Key] is { } text && text != entry.Value)
                    .Select(entry => $"the {entry.Key}")
                    .FirstOrDefault();
            if (clash is null)
                continue;
            var when = Moment.Describing(published, series.Dataset.Zone);
            return new(
                "release.conflict",
                $"{series.Id} already has a vintage published {when}, which differs in {clash}.",
                held.Release.Position == Head
                    ? "Both are in this import: leave one out, or import it with its own --published time."
                    : $"Give this one its own time with --published, or first retract the other: archive retract {held.Release.Position} --reason TEXT.",
                release.Source.Name
            );
        }
        return null;
    }

    /// <summary>One delay releases periods in their order, so all statements are searched only where a neighbour in time breaks that order.</summary>
    private static Statement? UnderAnotherDelay(Timeline<Statement> statements, int index, Instant published)
    {
        var later = statements.CountBy(published);
        var isInOrder =
            (later == 0 || statements[later - 1].Span.End <= index)
            && (later == statements.Count || statements[later].Span.Start > index);
        return isInOrder || statements.At(published).Any(Releases)
            ? null
            : statements.By(Instant.MaxValue).FirstOrDefault(Releases);

        bool Releases(Statement held) =>
            held.Span == (index, index + 1) && held.Release.Basis == Basis.Simulated && held.Release.StandsAt(Head);
    }

    /// <summary>The first period on which two statements of one instant disagree. A partial one has no view on what it leaves out.</summary>
    private static string? Clash(Statement held, SeriesStatement statement, bool isFull)
    {
        var theirs = held.Unpack();
        var ours = statement.Observations;
        foreach (var index in Differences.All(theirs, ours))
        {
            var a = theirs.CellAt(index);
            var b = ours.CellAt(index);
            var silent = (!held.IsFull && Cell.IsAbsent(a)) || (!isFull && Cell.IsAbsent(b));
            if (!silent && !(IsGone(a) && IsGone(b)))
                return new TimePeriod(ours.IsEmpty ? theirs.Frequency : ours.Frequency, index).ToString();
        }
        return null;
    }

    /// <summary>True when statements of the same instant, which are known to agree with this one, already say all that it says.</summary>
    private static bool IsRecorded(SeriesLog series, SeriesStatement statement, Release release, Instant published)
    {
        var held = Standing(series, published).ToArray();
        if (
            held.Length == 0
            || !statement.Metadata.Entries.All(entry => held.Any(other => other.Metadata[entry.Key] is not null))
        )
            return false;
        if (held.Any(other => other.IsFull))
            return true;
        var cells = statement.Observations;
        var partials = Array.ConvertAll(held, other => other.Unpack());
        return release.Coverage == Coverage.Partial
            && Enumerable
                .Range(cells.Start, cells.Cells.Length)
                .All(index =>
                    Cell.IsAbsent(cells.CellAt(index)) || partials.Any(other => !Cell.IsAbsent(other.CellAt(index)))
                );
    }

    private static bool ChangesNothing(SeriesLog series, SeriesStatement statement, Release release, Instant now)
    {
        var cells = statement.Observations;
        var metadata = series.MetadataAsOf(now, Head);
        var state = series.AsOf(now, Head) ?? Observations.Empty(cells.Frequency);
        return metadata.With(statement.Metadata).SameAs(metadata)
            && Differences
                .All(state, cells)
                .All(index =>
                    (release.Coverage == Coverage.Partial && Cell.IsAbsent(cells.CellAt(index)))
                    || (IsGone(cells.CellAt(index)) && IsGone(state.CellAt(index)))
                );
    }

    /// <summary>True when a release of the whole dataset says something by what it omits, though each series in it is already there.</summary>
    private static bool IsNewAsAWhole(DatasetLog dataset, Release release, Instant published, bool isTimed)
    {
        if (isTimed)
            return dataset.LastWholeRelease(published, Head)?.Published != published;
        var named = release.Series.Select(statement => statement.Name).ToHashSet();
        return dataset.Series.Any(series =>
            !named.Contains(series.Id.Name) && series.AsOf(published, Head) is { IsEmpty: false }
        );
    }

    private static PackedSeries Pack(SeriesLog? series, SeriesStatement statement, Coverage coverage, Instant published)
    {
        if (coverage == Coverage.Partial)
            return new(statement.Name, PackedStatement.Pack(statement, 0, null));
        if (statement.Observations.Holds(Cell.Withdrawn))
            throw new ArgumentException(
                $"A full statement of {statement.Name} holds a withdrawn cell; it must leave the period out.",
                nameof(statement)
            );
        var @base = series is null ? null : NearestFull(series.Statements, published);
        return new(
            statement.Name,
            PackedStatement.Pack(
                statement,
                @base?.Release.Number ?? 0,
                @base is null ? null : new(statement.Name, @base.Unpack(), @base.Metadata)
            )
        );
    }

    /// <summary>The full statement published closest in time, which is the likeliest to be much the same.</summary>
    private static Statement? NearestFull(Timeline<Statement> statements, Instant published)
    {
        var later = statements.CountBy(published);
        for (var earlier = later - 1; earlier >= 0 || later < statements.Count; )
        {
            var takeEarlier =
                later == statements.Count
                || (
                    earlier >= 0
                    && published - statements[earlier].Release.Published
                        <= statements[later].Release.Published - published
                );
            if (statements[takeEarlier ? earlier-- : later++] is { IsFull: true } nearest)
                return nearest;
        }
        return null;
    }

    private static IEnumerable<Statement> Standing(SeriesLog series, Instant published) =>
        series.Statements.At(published).Where(held => held.Release.StandsAt(Head));

    private static bool IsGone(double cell) => Cell.StateOf(cell) is CellState.Absent or CellState.Withdrawn;
}
