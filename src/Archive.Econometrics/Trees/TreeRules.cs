namespace Archive.Econometrics.Trees;

/// <summary>
/// When a tree stops growing, and how many columns a node may choose from. Sizes count a row as often as it was drawn.
/// </summary>
internal sealed record TreeRules
{
    /// <summary>The columns drawn at each node; null for a third of them.</summary>
    public int? Candidates { get; init; }

    /// <summary>A node of this size or less is not split. This is R's "node size".</summary>
    public int NodeSize { get; init; } = 5;

    public int MinLeafSize { get; init; } = 1;

    public int MaxDepth { get; init; } = int.MaxValue;

    public int CandidatesAmong(int columns) => Math.Min(columns, Candidates ?? Math.Max(1, columns / 3));
}
