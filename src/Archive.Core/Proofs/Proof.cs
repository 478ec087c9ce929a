namespace Archive.Core;

/// <summary>
/// A short text that can be checked with nothing else at hand. Each has one spelling, so that no byte of it can change
/// unnoticed.
/// </summary>
internal abstract record Proof
{
    /// <summary>What users call it.</summary>
    public abstract string Kind { get; }

    /// <summary>The checkpoints that it holds, the newest last.</summary>
    public abstract IReadOnlyList<Checkpoint> Checkpoints { get; }

    public abstract string Text { get; }

    /// <summary>Reads a proof, and checks its signatures and its hashes.</summary>
    /// <exception cref="InvalidDataException">It is not a proof, or it does not hold.</exception>
    public static Proof Parse(string text)
    {
        var lines = new ProofLines(text);
        var title = text.AsSpan(0, Math.Max(0, text.IndexOf('\n')));
        Proof proof = title switch
        {
            Checkpoint.Title => Checkpoint.Read(lines),
            Receipt.Title => Receipt.Read(lines),
            GrowthProof.Title => GrowthProof.Read(lines),
            _ => throw new InvalidDataException(WhyNoProof(text, title)),
        };
        if (proof.Text == text)
            return proof;

        var agreeing = text.AsSpan().CommonPrefixLength(proof.Text);
        var line = text.AsSpan(0, agreeing).Count('\n') + 1;
        throw new InvalidDataException($"Line {line} has been changed or added.");
    }

    protected static string Lines(string name, IEnumerable<Digest> hashes) =>
        string.Concat(hashes.Select(hash => $"{name} {hash}\n"));

    private static string WhyNoProof(string text, ReadOnlySpan<char> firstLine)
    {
        if (string.IsNullOrWhiteSpace(text))
            return "It is empty.";

        if (text is ['\x1F', '\x8B', ..] or ['P', 'K', '\x03', ..])
            return "It is packed by gzip or zip. Unpack it first.";

        if (firstLine.EndsWith('\r'))
            return "Its lines end in CR LF, and Archive writes LF alone.";

        return "It does not begin as an export, a checkpoint, a receipt or a proof of growth "
            + "that this version of Archive knows.";
    }
}
