using System.Text;
using NodaTime;
using NodaTime.Text;

namespace Archive.Core;

/// <summary>A signed tree head: the key's holder states that at that time the ledger had so many entries, with that root.</summary>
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

    private string Body =>
        $"{Title}\nentries {Table.Text(Entries)}\nroot {Root}\ntime {TimePattern.Format(Time)}\nkey {Convert.ToBase64String(Key.Bytes)}\n";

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
            new(lines.Bytes("key")),
            lines.Bytes("signature")
        );
        return checkpoint.Key.Signed(checkpoint.Message, checkpoint.Signature)
            ? checkpoint
            : throw new InvalidDataException("The checkpoint's signature does not match it.");
    }

    /// <summary>True when the tree begins with the entries that this vouches for.</summary>
    public bool IsStartOf(MerkleTree tree) => Entries <= tree.Size && tree.Root(Entries) == Root;

    private static Instant ParseTime(string text) =>
        TimePattern.Parse(text).Value is var time && time >= NodaConstants.BclEpoch
            ? time
            : throw new FormatException();
}
