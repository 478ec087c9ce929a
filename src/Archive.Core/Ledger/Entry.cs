using System.Security.Cryptography;
using NodaTime;

namespace Archive.Core;

/// <summary>An event in its place in the ledger.</summary>
/// <param name="Position">From 1, with no gaps.</param>
/// <param name="RecordedAt">By the archive's own clock; it never runs backwards along the ledger.</param>
/// <param name="Previous">The hash of the entry before.</param>
/// <param name="Actor">The name of the API token that wrote it; empty for the command line and the workers.</param>
internal sealed record Entry(long Position, Instant RecordedAt, Digest Previous, string Actor, LedgerEvent Event)
{
    public const int FormatVersion = 1;

    /// <summary>The RFC 6962 leaf hash of an entry's bytes.</summary>
    public static Digest HashOf(ReadOnlySpan<byte> bytes)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData([0]);
        hash.AppendData(bytes);
        return Digest.FromBytes(hash.GetHashAndReset());
    }

    public static Entry Read(ReadOnlyMemory<byte> bytes)
    {
        var reader = new CanonicalReader(bytes);
        var version = reader.Count();
        if (version != FormatVersion)
            throw new InvalidDataException($"Entry format {version} is unknown to this version of Archive.");

        var position = reader.LongCount();
        var recordedAt = reader.Time();
        var previous = reader.Hash();
        var actor = reader.Text();
        var happened = ReadEvent((EventKind)reader.Count(), reader);
        if (reader.Remaining != 0)
            throw new InvalidDataException("Bytes follow the end of the entry.");

        return new(position, recordedAt, previous, actor, happened);
    }

    public byte[] ToBytes()
    {
        var writer = new CanonicalWriter()
            .Count(FormatVersion)
            .Count(Position)
            .Time(RecordedAt)
            .Hash(Previous)
            .Text(Actor)
            .Count((int)Event.Kind);
        Event.Write(writer);
        return writer.ToArray();
    }

    private static LedgerEvent ReadEvent(EventKind kind, CanonicalReader reader) =>
        kind switch
        {
            EventKind.ReleaseRecorded => ReleaseRecorded.Read(reader),
            EventKind.ReleaseRetracted => ReleaseRetracted.Read(reader),
            EventKind.ExperimentRegistered => ExperimentRegistered.Read(reader),
            EventKind.WatchChanged => WatchChanged.Read(reader),
            EventKind.ForecastRecorded => ForecastRecorded.Read(reader),
            EventKind.AnalysisRecorded => AnalysisRecorded.Read(reader),
            EventKind.ExperimentRegisteredV2 => ExperimentRegistered.ReadV2(reader),
            _ => throw new InvalidDataException($"Event kind {(int)kind} is unknown to this version of Archive."),
        };
}
