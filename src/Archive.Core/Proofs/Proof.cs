namespace Archive.Core;

/// <summary>A short text that can be checked with nothing else at hand. Each has one spelling, so that no byte of it can change unnoticed.</summary>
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
        Proof proof = text.AsSpan(0, Math.Max(0, text.IndexOf('\n'))) switch
        {
            Checkpoint.Title => Checkpoint.Read(lines),
            Receipt.Title => Receipt.Read(lines),
            GrowthProof.Title => GrowthProof.Read(lines),
            _ when string.IsNullOrWhiteSpace(text) => throw new InvalidDataException("It is empty."),
            _ when text is ['\x1F', '\x8B', ..] or ['P', 'K', '\x03', ..] => throw new InvalidDataException(
                "It is packed by gzip or zip. Unpack it first."
            ),
            [.., '\r'] => throw new InvalidDataException("Its lines end in CR LF, and Archive writes LF alone."),
            _ => throw new InvalidDataException(
                "It does not begin as an export, a checkpoint, a receipt or a proof of growth that this version of Archive knows."
            ),
        };
        return proof.Text == text
            ? proof
            : throw new InvalidDataException(
                $"Line {text.AsSpan(0, text.AsSpan().CommonPrefixLength(proof.Text)).Count('\n') + 1} has been changed or added."
            );
    }

    protected static string Lines(string name, IEnumerable<Digest> hashes) =>
        string.Concat(hashes.Select(hash => $"{name} {hash}\n"));
}
