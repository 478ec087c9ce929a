using System.IO.Enumeration;
using NodaTime;

namespace Archive.Core;

/// <summary>
/// What had been published by one moment, as the ledger had it at one position. It can be narrowed to an earlier moment
/// and never widened, so whoever holds only this cannot look ahead: not at values, metadata, release times, or even the
/// names of later series.
/// </summary>
internal sealed class InformationSet
{
    private readonly IReadOnlyDictionary<string, DatasetLog> _datasets;

    /// <summary>Everything recorded up to the position, whenever it was published.</summary>
    public InformationSet(IEnumerable<DatasetLog> datasets, long position)
        : this(datasets.ToDictionary(dataset => dataset.Name, StringComparer.Ordinal), Instant.MaxValue, position) { }

    private InformationSet(IReadOnlyDictionary<string, DatasetLog> datasets, Instant moment, long position)
    {
        _datasets = datasets;
        Moment = moment;
        Position = position;
    }

    /// <summary><see cref="Instant.MaxValue"/> where it has not been narrowed.</summary>
    public Instant Moment { get; }

    public long Position { get; }

    /// <summary>The datasets that have a release by then, in ordinal order.</summary>
    public IEnumerable<string> Datasets =>
        _datasets.Keys.Where(name => Releases(name).Any()).Order(StringComparer.Ordinal);

    /// <summary>What was known at that moment, or at this set's own if that is earlier.</summary>
    public InformationSet AsOf(Instant moment) => moment < Moment ? new(_datasets, moment, Position) : this;

    /// <summary>As <see cref="AsOf(Instant)"/>, reading a bare date in that dataset's time zone.</summary>
    public InformationSet AsOf(Moment moment, string dataset) => AsOf(moment.In(ZoneOf(dataset)));

    /// <summary>What the ledger held at that position, or at this set's own if that is earlier.</summary>
    public InformationSet At(long position) => position < Position ? new(_datasets, Moment, position) : this;

    public DateTimeZone ZoneOf(string dataset) => _datasets.GetValueOrDefault(dataset)?.Zone ?? DateTimeZone.Utc;

    /// <summary>The series that have had a vintage by then, withdrawn ones included, in ordinal order.</summary>
    public IReadOnlyList<SeriesId> Series(string? dataset = null)
    {
        var begun = LogsOf(dataset).SelectMany(log => log.Series).Where(HasBegun);
        return [.. begun.Select(series => series.Id)];
    }

    /// <summary>Null before the series' first vintage; empty while all of it is withdrawn.</summary>
    public Observations? Find(SeriesId series) => Log(series)?.AsOf(Moment, Position);

    public Metadata MetadataOf(SeriesId series) => Log(series)?.MetadataAsOf(Moment, Position) ?? Metadata.None;

    /// <summary>Null before the series' first vintage.</summary>
    public Frequency? FrequencyOf(SeriesId series) => Log(series)?.FirstStatement(Moment, Position)?.Frequency;

    /// <summary>The series' changes up to then, in publication order. Computed on each call.</summary>
    public IReadOnlyList<Vintage> Vintages(SeriesId series) =>
        Log(series) is { } log ? VintageWalk.Of(log, Moment, Position) : [];

    /// <summary>The releases up to then that stated cells of the series, in publication order.</summary>
    public IEnumerable<ReleaseInfo> Releases(SeriesId series)
    {
        var statements = Log(series)?.Statements.PublishedBy(Moment) ?? [];
        return Standing(statements.Where(statement => statement.StatesCells).Select(statement => statement.Release));
    }

    /// <summary>The weakest basis among <see cref="Releases(SeriesId)"/>.</summary>
    public Basis BasisOf(SeriesId series) => Log(series)?.BasisAsOf(Moment, Position) ?? Basis.Stated;

    /// <summary>The dataset's releases up to then, in publication order.</summary>
    public IEnumerable<ReleaseInfo> Releases(string dataset) =>
        Standing(_datasets.GetValueOrDefault(dataset)?.Releases.PublishedBy(Moment));

    /// <summary>
    /// The series that a name or a pattern with <c>*</c> and <c>?</c> stands for. Without a <c>dataset/</c> in front it
    /// is looked for in <paramref name="dataset"/>, or in every dataset when that is null.
    /// </summary>
    public IReadOnlyList<SeriesId> Match(string pattern, string? dataset = null)
    {
        if (pattern.Split('/', 2) is [var prefix, var rest] && _datasets.ContainsKey(prefix))
        {
            var qualified = MatchName(rest, prefix);
            if (qualified.Count > 0)
                return qualified;
        }

        // A series' own name may hold a slash.
        return MatchName(pattern, dataset);
    }

    /// <summary>The one series that a name stands for.</summary>
    /// <exception cref="RefusalException">There is none, or more than one.</exception>
    public SeriesId Resolve(string name, string? dataset = null, string? place = null) =>
        Match(name, dataset) switch
        {
            [var only] => only,
            [] => throw SeriesNames.Unknown(name, dataset, Series(), place),
            var several => throw SeriesNames.Ambiguous(name, several, place),
        };

    private IReadOnlyList<SeriesId> MatchName(string pattern, string? dataset)
    {
        var candidates = _datasets
            .Keys.Where(name => dataset is null || name == dataset)
            .Select(name => new SeriesId(name, pattern));
        SeriesId[] exact = [.. candidates.Where(series => FrequencyOf(series) is not null).Order(SeriesId.Order)];
        if (exact.Length > 0 || !SeriesNames.IsPattern(pattern))
            return exact;

        return [.. Series(dataset).Where(Matches)];

        bool Matches(SeriesId series) =>
            FileSystemName.MatchesSimpleExpression(pattern, series.Name, ignoreCase: false);
    }

    /// <summary>One dataset's log, or for null all of them in ordinal order.</summary>
    private IEnumerable<DatasetLog> LogsOf(string? dataset) =>
        _datasets
            .Values.Where(log => dataset is null || log.Name == dataset)
            .OrderBy(log => log.Name, StringComparer.Ordinal);

    private bool HasBegun(SeriesLog series) => series.FirstStatement(Moment, Position) is not null;

    private SeriesLog? Log(SeriesId series) => _datasets.GetValueOrDefault(series.Dataset)?.Find(series.Name);

    private IEnumerable<ReleaseInfo> Standing(IEnumerable<ReleaseHeader>? releases) =>
        (releases ?? [])
            .Where(release => release.StandsAt(Position))
            .Select(release => new ReleaseInfo(release.Published, release.Basis, release.Position));
}

internal readonly record struct ReleaseInfo(Instant Published, Basis Basis, long Position);
