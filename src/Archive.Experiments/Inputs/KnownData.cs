using Archive.Core;
using NodaTime;

namespace Archive.Experiments.Inputs;

/// <summary>
/// An information set as a model sees it. It cannot be widened, it shows no ledger positions, and each read goes into
/// the record's input digest. Safe on any thread.
/// </summary>
internal sealed class KnownData
{
    private readonly InformationSet _set;
    private readonly InformationSet? _hindsight;
    private readonly SharedWork _shared = new();

    /// <param name="set">Already narrowed to the origin.</param>
    /// <param name="dataset">Where a bare name is looked for; null for everywhere.</param>
    /// <param name="hindsight">
    /// A later set whose values stand in for those known, cut to the periods known. Null for real time.
    /// </param>
    public KnownData(
        InformationSet set,
        string? dataset,
        InformationSet? hindsight = null,
        int engine = Arithmetic.NewestEngine
    )
    {
        _set = set;
        _hindsight = hindsight;
        Dataset = dataset;
        Engine = engine;
    }

    /// <summary>The version of the shared arithmetic. It travels with the data, to reach all that reads them.</summary>
    public int Engine { get; }

    public Instant Moment => _set.Moment;

    public string? Dataset { get; }

    public bool HasHindsight => _hindsight is not null;

    /// <summary>What was known at an earlier moment.</summary>
    public KnownData AsOf(Instant moment) =>
        moment < Moment ? new(_set.AsOf(moment), Dataset, _hindsight, Engine) : this;

    public DateTimeZone ZoneOf(string dataset) => _set.ZoneOf(dataset);

    /// <summary>
    /// The series that names and patterns stand for by now, each once, in the order named. A name that has no vintage
    /// yet stands for none.
    /// </summary>
    public IReadOnlyList<SeriesId> Match(IEnumerable<string> patterns) =>
        [.. patterns.SelectMany(pattern => _set.Match(pattern, Dataset)).Distinct()];

    /// <exception cref="RefusalException">By now the name stands for no series, or for several.</exception>
    public SeriesId Resolve(string name) => _set.Resolve(name, Dataset);

    /// <summary>The values as published. Null before the first vintage; empty while all of it is withdrawn.</summary>
    public Observations? Find(SeriesId series) => Read(series).Values;

    public Metadata MetadataOf(SeriesId series) => Read(series).Metadata;

    /// <summary>The series' changes up to now, in publication order.</summary>
    public IReadOnlyList<Vintage> Vintages(SeriesId series) => _shared.Once(series, () => LoadVintages(series));

    /// <summary>Work that several models may need. It must depend on the data and the key alone.</summary>
    /// <param name="key">Compared by value: a string, a record or a tuple.</param>
    public T Once<T>(object key, Func<T> compute) => _shared.Once(Tuple.Create(key), compute);

    private Vintage[] LoadVintages(SeriesId series)
    {
        var later = _hindsight?.Find(series);
        Vintage[] vintages = [.. _set.Vintages(series).Select(vintage => AsSeenByModel(vintage, later))];

        var writer = new CanonicalWriter().Text("vintages").Text(series.ToString());
        writer.List(vintages, vintage => WriteVintage(writer, vintage));
        ReadLog.Note(new InputRead(writer.ToDigest(), BasisOf(series), series));
        return vintages;
    }

    private static void WriteVintage(CanonicalWriter writer, Vintage vintage)
    {
        writer.Time(vintage.Published);
        writer.List(vintage.Changes, change =>
            writer.Period(change.Period).Count((int)change.State).Number(change.After)
        );
    }

    /// <summary>The vintage without its ledger position, and with hindsight's values where there are any.</summary>
    private static Vintage AsSeenByModel(Vintage vintage, Observations? later)
    {
        var changes = later is null ? vintage.Changes : [.. vintage.Changes.Select(change => Restate(change, later))];
        return vintage with { Position = 0, Changes = changes };
    }

    private static Change Restate(Change change, Observations later) =>
        double.IsNaN(change.After) ? change : change with { After = Cell.Of(later[change.Period]) };

    private (Observations? Values, Metadata Metadata) Read(SeriesId series) =>
        _shared.Once(series, () => LoadValues(series));

    private (Observations?, Metadata) LoadValues(SeriesId series)
    {
        var values = _set.Find(series);
        var metadata = _set.MetadataOf(series);
        if (_hindsight is not null && values?.LastWithValue is { } edge)
        {
            // A series that was dropped before the later date has no later values, and keeps its own.
            var later = _hindsight.Find(series);
            if (later?.LastWithValue is not null)
            {
                values = later.Between(values.First, edge);
                metadata = _hindsight.MetadataOf(series);
            }
        }

        var writer = new CanonicalWriter().Text("values").Text(series.ToString());
        metadata.Write(writer);
        if (values?.First is { } first)
            writer.Period(first).Cells(values.Cells);

        ReadLog.Note(new InputRead(writer.ToDigest(), BasisOf(series), series));
        return (values, metadata);
    }

    private Basis BasisOf(SeriesId series) => HasHindsight ? Basis.Simulated : _set.BasisOf(series);
}
