namespace Archive.Core;

/// <summary>
/// The hashing of RFC 6962, section 2.1, and the checks of its two proofs. Leaves are counted from 0, as there.
/// </summary>
internal static class Merkle
{
    public static Digest EmptyRoot { get; } = Digest.Of([]);

    public static Digest Parent(Digest left, Digest right) => Digest.Of([1, .. left.ToBytes(), .. right.ToBytes()]);

    /// <summary>
    /// How many leaves of a tree with two or more lie under its left child: the largest power of two below their
    /// number.
    /// </summary>
    public static long Split(long size) => 1L << (int)long.Log2(size - 1);

    /// <summary>True when the path leads from that leaf to the root.</summary>
    public static bool Includes(long size, Digest root, long index, Digest leaf, ReadOnlySpan<Digest> path) =>
        index >= 0 && index < size && RootAbove(size, index, leaf, path) == root;

    /// <summary>True when the proof shows that the old tree's leaves are the first of the new one's.</summary>
    public static bool Extends(long size, Digest root, long oldSize, Digest oldRoot, ReadOnlySpan<Digest> proof)
    {
        if (oldSize < 0 || oldSize > size)
            return false;

        if (oldSize == 0)
            return proof.IsEmpty && oldRoot == EmptyRoot && (size > 0 || root == EmptyRoot);

        return Roots(size, oldSize, oldRoot, proof) == (oldRoot, root);
    }

    private static Digest? RootAbove(long size, long index, Digest leaf, ReadOnlySpan<Digest> path)
    {
        if (size == 1)
            return path.IsEmpty ? leaf : null;

        if (path.IsEmpty)
            return null;

        var split = Split(size);
        var sibling = path[^1];
        if (index < split)
            return RootAbove(split, index, leaf, path[..^1]) is { } left ? Parent(left, sibling) : null;

        return RootAbove(size - split, index - split, leaf, path[..^1]) is { } right ? Parent(sibling, right) : null;
    }

    /// <param name="known">
    /// The old root, while the old tree starts where this subtree does. The proof then leaves it out.
    /// </param>
    private static (Digest Old, Digest New)? Roots(long size, long oldSize, Digest? known, ReadOnlySpan<Digest> proof)
    {
        if (oldSize == size && known is { } root)
            return proof.IsEmpty ? (root, root) : null;

        if (oldSize == size)
            return proof.Length == 1 ? (proof[0], proof[0]) : null;

        if (proof.IsEmpty)
            return null;

        var split = Split(size);
        var sibling = proof[^1];
        if (oldSize <= split)
        {
            var left = Roots(split, oldSize, known, proof[..^1]);
            return left is null ? null : (left.Value.Old, Parent(left.Value.New, sibling));
        }

        var right = Roots(size - split, oldSize - split, null, proof[..^1]);
        return right is null ? null : (Parent(sibling, right.Value.Old), Parent(sibling, right.Value.New));
    }
}
