namespace Archive.Core;

/// <summary>Proves that the ledger of a later checkpoint begins with all the entries of an earlier one.</summary>
/// <param name="Path">The RFC 6962 consistency proof between the two.</param>
internal sealed record GrowthProof(Checkpoint Earlier, Digest[] Path, Checkpoint Later) : Proof
{
    public const string Title = "archive growth 1";

    public override string Kind => "growth";

    public override IReadOnlyList<Checkpoint> Checkpoints => [Earlier, Later];

    public override string Text => $"{Title}\n{Earlier.Text}{Lines("path", Path)}{Later.Text}";

    public static GrowthProof Read(ProofLines lines)
    {
        lines.Title(Title);
        var earlier = Checkpoint.Read(lines);
        var path = lines.Hashes("path");
        var later = Checkpoint.Read(lines);
        if (!Merkle.Extends(later.Entries, later.Root, earlier.Entries, earlier.Root, path))
            throw new InvalidDataException("The path does not lead from the earlier checkpoint to the later.");

        return new(earlier, path, later);
    }
}
