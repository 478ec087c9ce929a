using Archive.Core;
using Archive.Econometrics.Cointegration;
using Archive.Experiments.Analyses.Support;

namespace Archive.Experiments.Analyses.Trends;

/// <summary>An error-correction model with the evidence for its order and rank.</summary>
internal sealed record FittedSystem(
    AlignedSeries Levels,
    VarOrder[] Orders,
    RankTest[] Tests,
    Vecm Model,
    IReadOnlyList<Sentence> Notes
)
{
    public int CommonTrends => Levels.Series.Count - Model.Rank;
}
