using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Archive.Core;

/// <summary>
/// Reads and checks an export, one entry at a time. Nothing that it gives is to be relied on until
/// <see cref="Checkpoint"/> is set.
/// </summary>
/// <param name="stream">Just after the title.</param>
/// <param name="held">Checkpoints that its ledger must have passed through.</param>
internal sealed class ExportReader(Stream stream, IReadOnlyList<Checkpoint> held) : IDisposable
{
    // PostgreSQL stores no larger value.
    private const int MaxEntryBytes = 1 << 30;
    private const int MaxTextBytes = 1024;
    private const int FirstBufferBytes = 1 << 20;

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
    public ExportReader ReadHeader()
    {
        NotingDamage(ReadScope);
        return this;
    }

    /// <summary>The entries, up to the end or the first problem.</summary>
    public IEnumerable<SealedEntry> Entries()
    {
        while (Problem is null && NotingDamage(ReadEntry) is { } entry)
        {
            EntriesRead++;
            yield return entry;
        }
    }

    /// <summary>Checks the rest of the file, and keeps none of it.</summary>
    public void ReadToEnd() => _ = Entries().Count();

    public void Dispose() => _hash.Dispose();

    private T? NotingDamage<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InvalidDataException damage)
        {
            Problem = damage.Message;
        }
        catch (EndOfStreamException)
        {
            Problem = "The file is cut short, or a length in it has been changed.";
        }

        return null;
    }

    private string? ReadScope()
    {
        const string NoScope = "The file does not say what it is an export of.";
        _hash.AppendData(ExportFormat.Title);
        var (tag, length) = ReadHead();
        if (tag != ExportFrame.Scope)
            throw new InvalidDataException(NoScope);

        var name = Encoding.UTF8.GetString(Take(length, MaxTextBytes));
        if (name == "")
            return null;

        if (Names.CheckLabel(name, "an experiment") is not null)
            throw new InvalidDataException(NoScope);

        Experiment = name;
        return name;
    }

    private SealedEntry? ReadEntry()
    {
        while (true)
        {
            var position = _history.Head.Position + 1;
            FirstBadEntry = position;
            var (tag, number) = ReadHead();
            switch (tag)
            {
                case ExportFrame.Entry:
                    return ReadEntryFrame(position, length: number);
                case ExportFrame.Gap when Experiment is not null:
                    _history.Skip(new Subtree(Level: number, TakeHash()));
                    break;
                case ExportFrame.Checkpoint:
                    FirstBadEntry = null;
                    ReadEnd(Encoding.Latin1.GetString(Take(number, MaxTextBytes)));
                    return null;
                default:
                    throw new InvalidDataException("What stands here is not a part of such an export.");
            }
        }
    }

    private SealedEntry ReadEntryFrame(long position, int length)
    {
        var bytes = Take(length, MaxEntryBytes);
        var hash = TakeHash();
        if (Entry.HashOf(bytes) != hash)
            throw new InvalidDataException("Its bytes do not match its hash.");

        return _history.Next(position, bytes) ?? throw Blame(_history.Fault!);
    }

    private void ReadEnd(string text)
    {
        if (Proof.Parse(text) is not Checkpoint checkpoint)
            throw new InvalidDataException("The file does not end with a checkpoint.");

        _history.End(checkpoint.Entries);
        if (_history.Fault is { } fault)
            throw Blame(fault);

        if (_history.Head.Position != checkpoint.Entries || _history.Root != checkpoint.Root)
            throw new InvalidDataException("The entries are not those that the file's checkpoint vouches for.");

        var signed = Digest.FromBytes(_hash.GetHashAndReset());
        if (!checkpoint.Key.Signed(signed, ReadSignature()))
            throw new InvalidDataException("The file's signature does not match it.");

        if (_history.Mismatch is { } mismatch)
            throw Blame(mismatch);

        Checkpoint = checkpoint;
    }

    /// <summary>The rest of the file.</summary>
    private byte[] ReadSignature()
    {
        var rest = new byte[MaxTextBytes];
        var length = stream.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false);
        return rest[..length];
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
    private byte[] Take(int length, int maxLength)
    {
        if (length < 0 || length > maxLength)
            throw new InvalidDataException("A length is out of range.");

        var bytes = new byte[Math.Min(length, FirstBufferBytes)];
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
