using NodaTime;

namespace Archive.Core;

/// <summary>
/// Every statement of one series. Its state as of a moment is the newest full statement by then, with the partial ones
/// after it laid on top; a later release of the whole dataset that omits the series counts as an empty full statement.
/// </summary>
internal sealed class SeriesLog(DatasetLog dataset, string name)
{
    private readonly Dictionary<int, Statement> _byRelease = [];
    private readonly List<string> _metadataKeys = [];
    private int _metadataKeyCount;
    private Basis _weakestBasis;

    public SeriesId Id { get; } = new(dataset.Name, name);

    public DatasetLog Dataset => dataset;

    public Timeline<Statement> Statements { get; private set; } = new();

    /// <summary>The statements that carry metadata.</summary>
    private Timeline<Statement> Descriptions { get; set; } = new();

    public void Add(ReleaseHeader release, PackedStatement packed)
    {
        var statement = new Statement(release, packed, BaseOf(release, packed));
        _byRelease[release.Number] = statement;
        _weakestBasis = release.Basis > _weakestBasis ? release.Basis : _weakestBasis;
        if (packed.Metadata is { } metadata)
        {
            _metadataKeys.AddRange(metadata.Entries.Select(entry => entry.Key).Except(_metadataKeys).ToArray());
            _metadataKeyCount = _metadataKeys.Count;
        }

        if (statement.Metadata.Entries.Count > 0)
            Descriptions = Descriptions.Add(release.Published, statement);
        Statements = Statements.Add(release.Published, statement);
    }

    /// <summary>The statements published at that very instant which stand at the position, the newest first.</summary>
    public IEnumerable<Statement> StandingAt(Instant published, long at) =>
        Statements.PublishedAt(published).Where(statement => statement.Release.StandsAt(at));

    /// <summary>
    /// The earliest statement with cells that stands at the position. Until there is one, the series does not exist.
    /// </summary>
    public Statement? FirstStatement(Instant asOf, long at)
    {
        var statements = Statements;
        for (var i = 0; i < statements.Count && statements[i].Release.Published <= asOf; i++)
        {
            if (statements[i].Release.StandsAt(at) && !statements[i].IsEmpty)
                return statements[i];
        }

        return null;
    }

    /// <summary>Null before the first vintage; empty while the whole series is withdrawn.</summary>
    public Observations? AsOf(Instant asOf, long at)
    {
        if (FirstStatement(asOf, at) is not { } first)
            return null;

        var statements = Statements;
        var floor = dataset.LastWholeRelease(asOf, at)?.Published ?? Instant.MinValue;
        Statement? full = null;
        List<Statement>? partials = null;
        for (var i = statements.CountPublishedBy(asOf) - 1; i >= 0 && full is null; i--)
        {
            var statement = statements[i];
            if (statement.Release.Published < floor)
                break;

            if (!statement.Release.StandsAt(at))
                continue;

            if (statement.IsFull)
                full = statement;
            else if (!statement.IsEmpty)
                (partials ??= []).Add(statement);
        }

        var state = full?.Unpack() ?? Observations.Empty(first.Frequency);
        return partials is null ? state : Overlay(state, partials);
    }

    /// <summary>The weakest basis among the releases that stated cells by then.</summary>
    public Basis BasisAsOf(Instant asOf, long at)
    {
        var statements = Statements;
        var weakest = Basis.Stated;
        for (var i = statements.CountPublishedBy(asOf) - 1; i >= 0 && weakest < _weakestBasis; i--)
        {
            var release = statements[i].Release;
            if (statements[i].StatesCells && release.Basis > weakest && release.StandsAt(at))
                weakest = release.Basis;
        }

        return weakest;
    }

    public Metadata MetadataAsOf(Instant asOf, long at)
    {
        var descriptions = Descriptions;
        var metadata = Metadata.None;
        for (var i = descriptions.CountPublishedBy(asOf) - 1; i >= 0 && metadata.Entries.Count < _metadataKeyCount; i--)
        {
            var earlier = descriptions[i];
            if (earlier.Release.StandsAt(at))
                metadata = earlier.Metadata.With(metadata);
        }

        return metadata;
    }

    private Statement? BaseOf(ReleaseHeader release, PackedStatement packed)
    {
        if (packed.Base == 0)
            return null;

        if (release.Coverage != Coverage.Partial && _byRelease.TryGetValue(packed.Base, out var @base))
            return @base;

        throw new InvalidDataException(
            $"{Id} in release {release.Number} names release {packed.Base} as its base, which cannot serve as one."
        );
    }

    private static Observations Overlay(Observations state, List<Statement> newestFirst)
    {
        var (start, end) = state.IsEmpty ? newestFirst[0].Span : (state.Start, state.End);
        foreach (var partial in newestFirst)
        {
            start = Math.Min(start, partial.Span.Start);
            end = Math.Max(end, partial.Span.End);
        }

        var cells = GC.AllocateUninitializedArray<double>(end - start);
        cells.AsSpan().Fill(Cell.Absent);
        if (!state.IsEmpty)
            state.Cells.CopyTo(cells.AsSpan(state.Start - start));
        for (var i = newestFirst.Count - 1; i >= 0; i--)
            newestFirst[i].ApplyTo(cells, start);
        foreach (ref var cell in cells.AsSpan())
        {
            if (Cell.HasSameBits(cell, Cell.Withdrawn))
                cell = Cell.Absent;
        }

        return Observations.Adopt(newestFirst[0].Frequency, start, cells);
    }
}
