namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// Factors that follow one vector autoregression, independent of the other blocks', and the series that load on them.
/// </summary>
internal sealed record FactorBlock(int Factors, int Lags, IReadOnlyList<int> Series);

/// <summary>
/// The shape of a dynamic factor model. "Monthly" means the panel's own frequency, whatever that is. A quarterly series
/// has values only in the last month of a quarter, and adds up five months of an unseen monthly series with the weights
/// 1, 2, 3, 2, 1 (Mariano and Murasawa, 2003).
/// </summary>
internal sealed record FactorStructure(
    IReadOnlyList<bool> IsQuarterly,
    IReadOnlyList<FactorBlock> Blocks,
    bool PersistentErrors
)
{
    /// <summary>All blocks' factors are numbered in one run; this is the number of a block's first.</summary>
    public int FirstFactor(int block) => Blocks.Take(block).Sum(earlier => earlier.Factors);

    public int Factors => FirstFactor(Blocks.Count);

    /// <summary>For each series, the factors on which it loads.</summary>
    public int[][] FactorsBySeries()
    {
        int[][] factors = [.. IsQuarterly.Select(_ => Array.Empty<int>())];
        for (var block = 0; block < Blocks.Count; block++)
        {
            var blockFactors = Enumerable.Range(FirstFactor(block), Blocks[block].Factors);
            foreach (var series in Blocks[block].Series)
                factors[series] = [.. factors[series], .. blockFactors];
        }

        return factors;
    }
}
