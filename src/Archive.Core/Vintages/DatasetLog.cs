using System.Collections.Concurrent;
using NodaTime;

namespace Archive.Core;

/// <summary>
/// Everything recorded for one dataset, in memory. One thread adds to it while any number read: readers pin a position
/// that is already complete, so what is being added is invisible to them.
/// </summary>
internal sealed class DatasetLog(string name, DateTimeZone zone)
{
    private readonly Dictionary<int, ReleaseHeader> _byNumber = [];
    private readonly ConcurrentDictionary<string, SeriesLog> _series = new(
        concurrencyLevel: 1,
        capacity: 31,
        StringComparer.Ordinal
    );
    private SeriesLog[] _inOrder = [];

    public string Name => name;

    public DateTimeZone Zone => zone;

    /// <summary>The number of the release added last.</summary>
    public int LastNumber { get; private set; }

    public Timeline<ReleaseHeader> Releases { get; private set; } = new();

    /// <summary>The releases that withdraw the series they omit.</summary>
    public Timeline<ReleaseHeader> WholeReleases { get; private set; } = new();

    /// <summary>
    /// In ordinal order. Series are only ever added, so a list that is as long as the dictionary is up to date.
    /// </summary>
    public IReadOnlyList<SeriesLog> Series
    {
        get
        {
            var inOrder = _inOrder;
            if (inOrder.Length == _series.Count)
                return inOrder;

            inOrder = [.. _series.Values.OrderBy(series => series.Id.Name, StringComparer.Ordinal)];
            _inOrder = inOrder;
            return inOrder;
        }
    }

    /// <summary>
    /// Takes a release or a retraction into its dataset, which a first release begins. Other events change nothing.
    /// </summary>
    public static void Apply(Dictionary<string, DatasetLog> datasets, long position, LedgerEvent happened)
    {
        var dataset = datasets.GetValueOrDefault(happened.Subject);
        if (happened is ReleaseRecorded release)
        {
            dataset ??= new DatasetLog(release.Dataset, Instants.Zone(release.Zone));
            datasets[release.Dataset] = dataset;
            dataset.Add(release, position);
        }
        else if (happened is ReleaseRetracted retraction)
        {
            if (dataset is null)
                throw new InvalidDataException($"There is no dataset {retraction.Dataset}.");

            dataset.Header(retraction.Number).Retract(position);
        }
    }

    public SeriesLog? Find(string series) => _series.GetValueOrDefault(series);

    public void Add(ReleaseRecorded release, long position)
    {
        var header = new ReleaseHeader(release.Number, position, release.Published, release.Basis, release.Coverage);
        Add(header);
        Add(header, release.Series);
    }

    /// <summary>Adds the statements of a release that has been added.</summary>
    public void Add(ReleaseHeader release, IReadOnlyList<PackedSeries> statements)
    {
        foreach (var series in statements)
            SeriesNamed(series.Name).Add(release, PackedStatement.Read(series.Bytes));
    }

    public void Add(ReleaseHeader release)
    {
        if (release.Number <= LastNumber)
            throw new InvalidDataException($"Release {release.Number} of {name} follows release {LastNumber}.");

        LastNumber = release.Number;
        _byNumber.Add(release.Number, release);
        Releases = Releases.Add(release.Published, release);
        if (release.Coverage == Coverage.WholeDataset)
            WholeReleases = WholeReleases.Add(release.Published, release);
    }

    /// <summary>
    /// For the thread that adds: the series' log, begun if need be. Its statements must be added in ledger order.
    /// </summary>
    public SeriesLog SeriesNamed(string series) =>
        _series.GetOrAdd(series, static (key, log) => new SeriesLog(log, key), this);

    /// <summary>For the thread that adds.</summary>
    public ReleaseHeader Header(int number) =>
        _byNumber.GetValueOrDefault(number) ?? throw new InvalidDataException($"{name} has no release {number}.");

    /// <summary>The newest release by then that spoke for the whole dataset.</summary>
    public ReleaseHeader? LastWholeRelease(Instant asOf, long at)
    {
        var releases = WholeReleases;
        for (var i = releases.CountPublishedBy(asOf) - 1; i >= 0; i--)
        {
            if (releases[i].StandsAt(at))
                return releases[i];
        }

        return null;
    }
}
