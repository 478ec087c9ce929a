using NodaTime;

namespace Archive.Core;

/// <summary>
/// A release as the publisher asserted it: its new values, revisions, withdrawals and metadata, and by way of each base
/// its unchanged values too.
/// </summary>
/// <param name="Number">
/// Counts the dataset's releases in ledger order, from 1. Packed statements name their base by it.
/// </param>
/// <param name="Zone">The dataset's time zone, fixed by its first release.</param>
internal sealed record ReleaseRecorded(
    string Dataset,
    int Number,
    string Zone,
    Instant Published,
    Basis Basis,
    Coverage Coverage,
    SourceFile Source,
    IReadOnlyList<PackedSeries> Series
) : LedgerEvent
{
    public override EventKind Kind => EventKind.ReleaseRecorded;

    public override string Subject => Dataset;

    public static ReleaseRecorded Read(CanonicalReader reader)
    {
        var dataset = reader.Text();
        var number = reader.Count();
        var zone = reader.Text();
        var published = reader.Time();
        var basis = (Basis)reader.Code((int)Basis.Simulated);
        var coverage = (Coverage)reader.Code((int)Coverage.WholeDataset);
        var source = new SourceFile(reader.Text(), reader.Hash(), reader.Flag() ? reader.Bytes().ToArray() : null);
        return new(dataset, number, zone, published, basis, coverage, source, ReadSeries(reader));
    }

    public static PackedSeries[] ReadSeries(CanonicalReader reader) =>
        reader.List(() => new PackedSeries(reader.Text(), reader.Bytes()));

    public override void Write(CanonicalWriter writer)
    {
        writer.Text(Dataset).Count(Number).Text(Zone).Time(Published).Count((int)Basis).Count((int)Coverage);
        writer.Text(Source.Name).Hash(Source.Sha256).Flag(Source.Bytes is not null);
        if (Source.Bytes is not null)
            writer.Bytes(Source.Bytes);
        WriteSeries(writer);
    }

    /// <summary>The last part of the event's bytes.</summary>
    public CanonicalWriter WriteSeries(CanonicalWriter writer) =>
        writer.List(Series, series => writer.Text(series.Name).Bytes(series.Bytes.Span));
}

/// <summary>One series' statement in the form of <see cref="PackedStatement"/>.</summary>
internal readonly record struct PackedSeries(string Name, ReadOnlyMemory<byte> Bytes);

/// <summary>
/// A release was imported by mistake. Answers at later positions leave it out; answers at earlier ones stand.
/// </summary>
internal sealed record ReleaseRetracted(string Dataset, int Number, string Reason) : LedgerEvent
{
    public override EventKind Kind => EventKind.ReleaseRetracted;

    public override string Subject => Dataset;

    public static ReleaseRetracted Read(CanonicalReader reader) => new(reader.Text(), reader.Count(), reader.Text());

    public override void Write(CanonicalWriter writer) => writer.Text(Dataset).Count(Number).Text(Reason);
}
