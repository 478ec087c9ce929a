namespace Archive.Core;

/// <summary>A complete subtree, of 2 to the power of <paramref name="Level"/> leaves.</summary>
internal readonly record struct Subtree(int Level, Digest Hash)
{
    public long Size => 1L << Level;
}

/// <summary>
/// A run of leaves as the fewest complete subtrees that cover it, so its memory grows with the logarithm of its length.
/// </summary>
/// <param name="start">The number of leaves before it.</param>
internal sealed class CompactRange(long start = 0)
{
    private const int HighestLevel = 60;

    private readonly List<Subtree> _subtrees = [];

    public long End { get; private set; } = start;

    public IReadOnlyList<Subtree> Subtrees => _subtrees;

    /// <summary>The tree's root, for a range that starts at its first leaf.</summary>
    public Digest Root
    {
        get
        {
            if (_subtrees.Count == 0)
                return Merkle.EmptyRoot;

            var root = _subtrees[^1].Hash;
            for (var i = _subtrees.Count - 2; i >= 0; i--)
                root = Merkle.Parent(_subtrees[i].Hash, root);

            return root;
        }
    }

    /// <exception cref="InvalidDataException">No subtree of that size starts here.</exception>
    public void Add(Subtree next)
    {
        if (next.Level is < 0 or > HighestLevel || End % next.Size != 0 || End > 1L << HighestLevel)
            throw new InvalidDataException($"No subtree of level {next.Level} follows entry {End}.");

        End += next.Size;
        while (_subtrees is [.., var left] && left.Level == next.Level && End % (2 * next.Size) == 0)
        {
            _subtrees.RemoveAt(_subtrees.Count - 1);
            next = new(next.Level + 1, Merkle.Parent(left.Hash, next.Hash));
        }

        _subtrees.Add(next);
    }
}
