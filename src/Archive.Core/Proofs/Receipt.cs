namespace Archive.Core;

/// <summary>Proves that a forecast or an analysis is among the entries of a checkpoint.</summary>
/// <param name="Path">The RFC 6962 audit path of its entry.</param>
internal sealed record Receipt(SealedEntry Sealed, Digest[] Path, Checkpoint Checkpoint) : Proof
{
    public const string Title = "archive receipt 1";

    public Entry Entry => Sealed.Entry;

    public override string Kind => "receipt";

    public override IReadOnlyList<Checkpoint> Checkpoints => [Checkpoint];

    public override string Text =>
        $"{Title}\nrecord {Entry.Event.RecordId}\nposition {Table.Text(Entry.Position)}\nentry {Convert.ToBase64String(Sealed.Bytes)}\n{Lines("path", Path)}{Checkpoint.Text}";

    public static Receipt Read(ProofLines lines)
    {
        lines.Title(Title);
        // These two repeat the entry for the eye. Spelling the receipt again checks them.
        _ = (lines.Value("record", id => id), lines.Count("position"));
        return new Receipt(
            SealedEntry.Read(lines.Bytes("entry")),
            lines.Hashes("path"),
            Checkpoint.Read(lines)
        ).Checked();
    }

    /// <exception cref="InvalidDataException">It does not hold.</exception>
    public Receipt Checked() =>
        !Merkle.Includes(Checkpoint.Entries, Checkpoint.Root, Entry.Position - 1, Sealed.Hash, Path)
            ? throw new InvalidDataException(
                $"The path from entry {Entry.Position} does not lead to the checkpoint's root."
            )
        : (
            Entry.Event.RecordId is null
                ? "It is neither a forecast nor an analysis."
                : new EventCheck().Problem(Sealed)
        )
            is { } problem
            ? throw new InvalidDataException(new LedgerFault(Entry.Position, problem).ToString())
        : this;
}
