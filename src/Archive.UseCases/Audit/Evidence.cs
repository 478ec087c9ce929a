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
        var pinned = None with { Key = key is null ? null : ReadFingerprint(key) };
        var checkpoints = new List<Checkpoint>();
        var exports = new List<string>();
        foreach (var path in paths)
        {
            using var file = new ProofFile(path);
            var own = ReadCheckpoints(file, path);
            if (pinned.KeyProblem(own) is { } problem)
                throw new UnsoundFileException(path, problem);

            checkpoints.AddRange(own);
            if (file.IsExport)
                exports.Add(path);
        }

        return pinned with
        {
            Checkpoints = checkpoints,
            Exports = exports,
        };
    }

    /// <summary>The newest checkpoint in one such file, whatever key signed it.</summary>
    public static Checkpoint ReadCheckpoint(string path) => Read([path], key: null).Checkpoints[^1];

    /// <exception cref="InvalidDataException">It is not a proof, or it does not hold.</exception>
    public static IReadOnlyList<Checkpoint> CheckpointsIn(string proof)
    {
        // A proof that was kept in a mail or on a page may have had its line ends changed, and its signature still
        // vouches for all that it says.
        var text = proof.Replace("\r\n", "\n", StringComparison.Ordinal).TrimEnd() + "\n";
        return Proof.Parse(text).Checkpoints;
    }

    internal static Sentence GrowthNote(Checkpoint since) =>
        $"The ledger has only grown since {since.Name} ({since.Entries} entries, key {since.Key.Fingerprint}).";

    /// <summary>Null when the pinned key signed them all, or none is pinned.</summary>
    internal string? KeyProblem(IEnumerable<Checkpoint> checkpoints)
    {
        if (Key is null)
            return null;

        var foreign = checkpoints.FirstOrDefault(checkpoint => checkpoint.Key.Fingerprint != Key);
        return foreign is null ? null : $"It is signed with the key {foreign.Key.Fingerprint}, not with {Key}.";
    }

    /// <summary>The first entry of the exports that the tree lacks or has otherwise; null if there is none.</summary>
    internal LedgerFault? FirstDifference(MerkleTree tree) =>
        Exports.Select(path => FirstDifference(tree, path)).OfType<LedgerFault>().MinBy(fault => fault.Position);

    private static LedgerFault? FirstDifference(MerkleTree tree, string path)
    {
        using var file = new ProofFile(path);
        using var reader = file.ReadExport([]);
        foreach (var (entry, _, hash) in reader.Entries())
        {
            if (entry.Position > tree.Size)
                return new LedgerFault(entry.Position, $"It is gone, and is in {path}.");

            if (tree.Leaf(entry.Position - 1) != hash)
                return new LedgerFault(entry.Position, $"It is not what it is in {path}.");
        }

        return null;
    }

    private static IReadOnlyList<Checkpoint> ReadCheckpoints(ProofFile file, string path)
    {
        try
        {
            return file.IsExport ? [ReadExportCheckpoint(file)] : CheckpointsIn(file.ReadText());
        }
        catch (InvalidDataException damage)
        {
            throw new UnsoundFileException(path, damage.Message);
        }
    }

    private static Checkpoint ReadExportCheckpoint(ProofFile file)
    {
        using var reader = file.ReadExport([]);
        reader.ReadToEnd();
        return reader.Checkpoint ?? throw new InvalidDataException(reader.Problem);
    }

    private static Digest ReadFingerprint(string key)
    {
        var isFingerprint = key.Length == 2 * Digest.Size && key.All(char.IsAsciiHexDigit);
        if (isFingerprint)
            return Digest.FromBytes(Convert.FromHexString(key));

        var text = ProofFile.ReadKeyText(key);
        if (!PemEncoding.TryFind(text, out var pem) || text[pem.Label] != "PUBLIC KEY")
            throw new RefusalException(
                "key.invalid",
                "This is not a public key in PEM.",
                "Give what 'archive key' prints, or the key's fingerprint.",
                key
            );

        return Digest.Of(Convert.FromBase64String(text[pem.Base64Data]));
    }
}
