namespace Archive.Core;

/// <summary>
/// A tree that keeps every complete subtree's hash, and so gives the root and the proofs of any size that it has had.
/// Safe on any thread.
/// </summary>
internal sealed class MerkleTree
{
    private readonly Lock _lock = new();
    private readonly List<List<Digest>> _levels =
    [
        [],
    ];

    public long Size
    {
        get
        {
            lock (_lock)
                return _levels[0].Count;
        }
    }

    public void Add(Digest leaf)
    {
        lock (_lock)
        {
            _levels[0].Add(leaf);
            for (var level = 0; _levels[level].Count % 2 == 0; level++)
            {
                if (level + 1 == _levels.Count)
                    _levels.Add([]);
                _levels[level + 1].Add(Merkle.Parent(_levels[level][^2], _levels[level][^1]));
            }
        }
    }

    public Digest Leaf(long index) => Hash(index, 1);

    public Digest Root(long size) => size == 0 ? Merkle.EmptyRoot : Hash(0, size);

    /// <summary>The audit path of a leaf in the tree of that size, from the leaf upwards.</summary>
    public Digest[] Inclusion(long index, long size) => Path(0, size, index);

    public Digest[] Consistency(long oldSize, long size) => oldSize == 0 ? [] : Subproof(0, size, oldSize);

    private Digest[] Path(long start, long size, long index)
    {
        if (size == 1)
            return [];

        var split = Merkle.Split(size);
        if (index < split)
            return [.. Path(start, split, index), Hash(start + split, size - split)];

        return [.. Path(start + split, size - split, index - split), Hash(start, split)];
    }

    private Digest[] Subproof(long start, long size, long oldSize)
    {
        if (oldSize == size)
            return start == 0 ? [] : [Hash(start, size)];

        var split = Merkle.Split(size);
        if (oldSize <= split)
            return [.. Subproof(start, split, oldSize), Hash(start + split, size - split)];

        return [.. Subproof(start + split, size - split, oldSize - split), Hash(start, split)];
    }

    private Digest Hash(long start, long size)
    {
        if (long.IsPow2(size))
        {
            lock (_lock)
                return _levels[(int)long.Log2(size)][(int)(start / size)];
        }

        var split = Merkle.Split(size);
        return Merkle.Parent(Hash(start, split), Hash(start + split, size - split));
    }
}
