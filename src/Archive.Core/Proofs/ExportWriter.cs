using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Archive.Core;

/// <summary>Writes an export as the ledger goes by. Every entry is either written or left out, in order.</summary>
internal sealed class ExportWriter : IDisposable
{
    private readonly Stream _stream;
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private CompactRange? _gap;

    /// <param name="experiment">Null for the whole ledger.</param>
    public ExportWriter(Stream stream, string? experiment)
    {
        _stream = stream;
        WriteHashed(ExportFormat.Title);
        WriteFrame(ExportFrame.Scope, Encoding.UTF8.GetBytes(experiment ?? ""));
    }

    public long Written { get; private set; }

    public void Write(SealedEntry entry)
    {
        CloseGap();
        WriteFrame(ExportFrame.Entry, entry.Bytes);
        WriteHashed(entry.Hash.ToBytes());
        Written++;
    }

    public void LeaveOut(SealedEntry entry)
    {
        _gap ??= new CompactRange(start: entry.Entry.Position - 1);
        _gap.Add(new Subtree(Level: 0, entry.Hash));
    }

    /// <summary>
    /// Ends the run of entries left out, so that a reader can compute the root of the ledger as it stood here.
    /// </summary>
    public void CloseGap()
    {
        foreach (var subtree in _gap?.Subtrees ?? [])
        {
            WriteHead(ExportFrame.Gap, subtree.Level);
            WriteHashed(subtree.Hash.ToBytes());
        }

        _gap = null;
    }

    public void Finish(Checkpoint checkpoint, SigningKey key)
    {
        CloseGap();
        WriteFrame(ExportFrame.Checkpoint, Encoding.ASCII.GetBytes(checkpoint.Text));
        _stream.Write(key.Sign(Digest.FromBytes(_hash.GetHashAndReset())));
    }

    public void Dispose() => _hash.Dispose();

    private void WriteFrame(ExportFrame tag, byte[] content)
    {
        WriteHead(tag, content.Length);
        WriteHashed(content);
    }

    private void WriteHead(ExportFrame tag, int number)
    {
        Span<byte> head = stackalloc byte[ExportFormat.FrameHeadLength];
        head[0] = (byte)tag;
        BinaryPrimitives.WriteInt32LittleEndian(head[1..], number);
        WriteHashed(head);
    }

    private void WriteHashed(ReadOnlySpan<byte> bytes)
    {
        _hash.AppendData(bytes);
        _stream.Write(bytes);
    }
}
