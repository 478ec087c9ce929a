using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Archive.Core;

/// <summary>Reads and checks an export, one entry at a time. Nothing that it gives is to be relied on until <see cref="Checkpoint"/> is set.</summary>
/// <param name="stream">Just after the title.</param>
/// <param name="held">Checkpoints that its ledger must have passed through.</param>
internal sealed class ExportReader(Stream stream, IReadOnlyList<Checkpoint> held) : IDisposable
{
    // PostgreSQL stores no larger value.
    private const int LongestEntry = 1 << 30;
    private const int LongestText = 1024;
    private const int FirstHelping = 1 << 20;

    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly HistoryCheck _history = new(held);

    /// <summary>Null for the whole ledger.</summary>
    public string? Experiment { get; private set; }

    public long EntriesRead { get; private set; }

    /// <summary>Set when the whole file has proved sound.</summary>
    public Checkpoint? Checkpoint { get; private set; }

    /// <summary>Why the file is not sound.</summary>
    public string? Problem { get; private set; }

    /// <summary>Null where the problem lies in no entry.</summary>
    public long? FirstBadEntry { get; private set; }

    /// <summary>Reads what the file is an export of, which comes before its entries.</summary>
    public ExportReader Begun()
    {
        Guarded(ReadScope);
        return this;
    }

    /// <summary>The entries, up to the end or the first problem.</summary>
    public IEnumerable<SealedEntry> Entries()
    {
        while (Problem is null && Guarded(ReadEntry) is { } entry)
        {
            EntriesRead++;
            yield return entry;
        }
    }

    /// <summary>Checks the rest of the file, and keeps none of it.</summary>
    public void ReadToEnd() => _ = Entries().Count();

    public void Dispose() => _hash.Dispose();

    private T? Guarded<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception damage) when (damage is InvalidDataException or EndOfStreamException)
        {
            Problem =
                damage is InvalidDataException
                    ? damage.Message
                    : "The file is cut short, or a length in it has been changed.";
            return null;
        }
    }

    private string? ReadScope()
    {
        _hash.AppendData(ExportFormat.Title);
        var name = ReadHead() is (ExportFrame.Scope, var length)
            ? Encoding.UTF8.GetString(Take(length, LongestText))
            : null;
        return name is null || (name != "" && Names.CheckLabel(name, "an experiment") is not null)
            ? throw new InvalidDataException("The file does not say what it is an export of.")
            : Experiment = name == "" ? null : name;
    }

    private SealedEntry? ReadEntry()
    {
        while (true)
        {
            var position = FirstBadEntry = _history.Head.Position + 1;
            switch (ReadHead())
            {
                case (ExportFrame.Entry, var length):
                    var bytes = Take(length, LongestEntry);
                    var hash = TakeHash();
                    return Entry.HashOf(bytes) != hash
                        ? throw new InvalidDataException("Its bytes do not match its hash.")
                        : _history.Next(position.Value, bytes) ?? throw Blame(_history.Fault!);
                case (ExportFrame.Gap, var level) when Experiment is not null:
                    _history.Skip(new(level, TakeHash()));
                    break;
                case (ExportFrame.Checkpoint, var length):
                    FirstBadEntry = null;
                    ReadEnd(Encoding.Latin1.GetString(Take(length, LongestText)));
                    return null;
                default:
                    throw new InvalidDataException("What stands here is not a part of such an export.");
            }
        }
    }

    private void ReadEnd(string text)
    {
        var checkpoint =
            Proof.Parse(text) as Checkpoint
            ?? throw new InvalidDataException("The file does not end with a checkpoint.");
        _history.End(checkpoint.Entries);
        if (_history.Fault is { } fault)
            throw Blame(fault);
        if ((_history.Head.Position, _history.Root) != (checkpoint.Entries, checkpoint.Root))
            throw new InvalidDataException("The entries are not those that the file's checkpoint vouches for.");
        var rest = new byte[LongestText];
        if (
            !checkpoint.Key.Signed(
                Digest.FromBytes(_hash.GetHashAndReset()),
                rest[..stream.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false)]
            )
        )
            throw new InvalidDataException("The file's signature does not match it.");
        Checkpoint = _history.Mismatch is { } mismatch ? throw Blame(mismatch) : checkpoint;
    }

    private InvalidDataException Blame(LedgerFault fault)
    {
        FirstBadEntry = fault.Position;
        return new(fault.Problem);
    }

    private (ExportFrame Tag, int Number) ReadHead()
    {
        var head = Take(ExportFormat.FrameHeadLength, ExportFormat.FrameHeadLength);
        return ((ExportFrame)head[0], BinaryPrimitives.ReadInt32LittleEndian(head.AsSpan(1)));
    }

    private Digest TakeHash() => Digest.FromBytes(Take(Digest.Size, Digest.Size));

    /// <summary>Memory is taken as the bytes arrive, never on a length's word.</summary>
    private byte[] Take(int length, int most)
    {
        var bytes =
            length >= 0 && length <= most
                ? new byte[Math.Min(length, FirstHelping)]
                : throw new InvalidDataException("A length is out of range.");
        stream.ReadExactly(bytes);
        while (bytes.Length < length)
        {
            var filled = bytes.Length;
            Array.Resize(ref bytes, (int)Math.Min(length, 4L * filled));
            stream.ReadExactly(bytes.AsSpan(filled));
        }
        _hash.AppendData(bytes);
        return bytes;
    }
}
