using System.Text;
using NodaTime;
using NodaTime.Text;

namespace Archive.Core;

/// <summary>
/// A signed tree head: the key's holder states that at that time the ledger had so many entries, with that root.
/// </summary>
internal sealed record Checkpoint(long Entries, Digest Root, Instant Time, PublicKey Key, byte[] Signature) : Proof
{
    public const string Title = "archive checkpoint 1";

    private static readonly InstantPattern TimePattern = InstantPattern.CreateWithInvariantCulture(
        "uuuu-MM-dd'T'HH:mm:ss.ffffff'Z'"
    );

    public override string Kind => "checkpoint";

    public override IReadOnlyList<Checkpoint> Checkpoints => [this];

    public override string Text => $"{Body}signature {Convert.ToBase64String(Signature)}\n";

    /// <summary>How a message refers to it.</summary>
    public string Name => $"the checkpoint of {Moment.At(Time)}";

    /// <summary>The lines that are signed.</summary>
    private string Body =>
        $"""
            {Title}
            entries {Table.Text(Entries)}
            root {Root}
            time {TimePattern.Format(Time)}
            key {Convert.ToBase64String(Key.Bytes)}

            """.ReplaceLineEndings("\n");

    private Digest Message => Digest.Of(Encoding.ASCII.GetBytes(Body));

    public static Checkpoint Sign(long entries, Digest root, Instant time, SigningKey key)
    {
        var unsigned = new Checkpoint(entries, root, time.Truncated(), key.Public, []);
        return unsigned with { Signature = key.Sign(unsigned.Message) };
    }

    public static Checkpoint Read(ProofLines lines)
    {
        lines.Title(Title);
        var checkpoint = new Checkpoint(
            lines.Count("entries"),
            lines.Hash("root"),
            lines.Value("time", ParseTime),
            new PublicKey(lines.Bytes("key")),
            lines.Bytes("signature")
        );
        if (!checkpoint.Key.Signed(checkpoint.Message, checkpoint.Signature))
            throw new InvalidDataException("The checkpoint's signature does not match it.");

        return checkpoint;
    }

    /// <summary>True when the tree begins with the entries that this vouches for.</summary>
    public bool IsStartOf(MerkleTree tree) => Entries <= tree.Size && tree.Root(Entries) == Root;

    private static Instant ParseTime(string text)
    {
        var time = TimePattern.Parse(text).Value;
        return time >= NodaConstants.BclEpoch ? time : throw new FormatException();
    }
}
