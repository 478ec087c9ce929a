using System.Security.Cryptography;
using Archive.Core;

namespace Archive.UseCases.Audit;

/// <summary>What an auditor brings to a check.</summary>
/// <param name="Checkpoints">Kept from earlier, with their signatures checked.</param>
/// <param name="Exports">The paths of the exports that some of them came from.</param>
/// <param name="Key">The fingerprint of the one key whose signatures count; null for any.</param>
internal sealed record Evidence(IReadOnlyList<Checkpoint> Checkpoints, IReadOnlyList<string> Exports, Digest? Key)
{
    public static Evidence None { get; } = new([], [], null);

    /// <param name="paths">Checkpoints, or receipts, proofs of growth and exports, which hold some.</param>
    /// <param name="key">A public key's file, or its fingerprint.</param>
    /// <exception cref="UnsoundFileException">One of the files is damaged, or signed with another key.</exception>
    public static Evidence Read(IEnumerable<string> paths, string? key)
    {
        var checkpoints = new List<Checkpoint>();
        var exports = new List<string>();
        var evidence = new Evidence(checkpoints, exports, key is null ? null : Fingerprint(key));
        foreach (var path in paths)
        {
            using var file = new ProofFile(path);
            try
            {
                checkpoints.AddRange(file.IsExport ? [CheckpointOf(file)] : CheckpointsIn(file.ReadText()));
            }
            catch (InvalidDataException damage)
            {
                throw new UnsoundFileException(path, damage.Message);
            }
            if (evidence.Objection(checkpoints) is { } objection)
                throw new UnsoundFileException(path, objection);
            if (file.IsExport)
                exports.Add(path);
        }
        return evidence;
    }

    /// <summary>
    /// A proof that was kept in a mail or on a page may have had its line ends changed, and its signature still vouches for all that it says.
    /// </summary>
    /// <exception cref="InvalidDataException">It is not a proof, or it does not hold.</exception>
    public static IReadOnlyList<Checkpoint> CheckpointsIn(string proof) =>
        Proof.Parse(proof.Replace("\r\n", "\n", StringComparison.Ordinal).TrimEnd() + "\n").Checkpoints;

    /// <summary>Null when the pinned key signed them all, or none is pinned.</summary>
    public string? Objection(IEnumerable<Checkpoint> signed) =>
        signed.FirstOrDefault(checkpoint => checkpoint.Key.Fingerprint != (Key ?? checkpoint.Key.Fingerprint))
            is { } other
            ? $"It is signed with the key {other.Key.Fingerprint}, not with {Key}."
            : null;

    /// <summary>The first entry of the exports that the tree has otherwise. Unlike a checkpoint, an export can tell exactly which it is.</summary>
    public LedgerFault? FirstDifference(MerkleTree tree) =>
        Exports
            .Select(path =>
            {
                using var file = new ProofFile(path);
                using var reader = file.ReadExport([]);
                return
                    reader
                        .Entries()
                        .FirstOrDefault(kept =>
                            kept.Entry.Position > tree.Size || tree.Leaf(kept.Entry.Position - 1) != kept.Hash
                        )
                        is { } first
                    ? new LedgerFault(
                        first.Entry.Position,
                        $"It is {(first.Entry.Position > tree.Size ? "gone, and is" : "not what it is")} in {path}."
                    )
                    : null;
            })
            .OfType<LedgerFault>()
            .MinBy(fault => fault.Position);

    private static Checkpoint CheckpointOf(ProofFile file)
    {
        using var reader = file.ReadExport([]);
        reader.ReadToEnd();
        return reader.Checkpoint ?? throw new InvalidDataException(reader.Problem);
    }

    private static Digest Fingerprint(string key)
    {
        if (key.Length == 2 * Digest.Size && key.All(char.IsAsciiHexDigit))
            return Digest.FromBytes(Convert.FromHexString(key));
        var text = ProofFile.ReadKeyText(key);
        return PemEncoding.TryFind(text, out var pem) && text[pem.Label] == "PUBLIC KEY"
            ? Digest.Of(Convert.FromBase64String(text[pem.Base64Data]))
            : throw new RefusalException(
                "key.invalid",
                "This is not a public key in PEM.",
                "Give what 'archive key' prints, or the key's fingerprint.",
                key
            );
    }
}

/// <summary>A file that a check was to rely on does not hold, so the check has failed.</summary>
internal sealed class UnsoundFileException(string path, string problem) : Exception($"{path}: {problem}");
