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
        $"{Title}\n"
        + $"record {Entry.Event.RecordId}\n"
        + $"position {Table.Text(Entry.Position)}\n"
        + $"entry {Convert.ToBase64String(Sealed.Bytes)}\n"
        + Lines("path", Path)
        + Checkpoint.Text;

    public static Receipt Read(ProofLines lines)
    {
        lines.Title(Title);

        // These two repeat the entry for the eye. Spelling the receipt again checks them.
        lines.Value("record", id => id);
        lines.Count("position");

        var entry = SealedEntry.Read(lines.Bytes("entry"));
        var path = lines.Hashes("path");
        var checkpoint = Checkpoint.Read(lines);
        return new Receipt(entry, path, checkpoint).Checked();
    }

    /// <exception cref="InvalidDataException">It does not hold.</exception>
    public Receipt Checked()
    {
        if (!Merkle.Includes(Checkpoint.Entries, Checkpoint.Root, Entry.Position - 1, Sealed.Hash, Path))
            throw new InvalidDataException(
                $"The path from entry {Entry.Position} does not lead to the checkpoint's root."
            );

        var problem = Entry.Event.RecordId is null
            ? "It is neither a forecast nor an analysis."
            : new EventCheck().Problem(Sealed);
        if (problem is not null)
            throw new InvalidDataException(new LedgerFault(Entry.Position, problem).ToString());

        return this;
    }
}
