namespace Archive.Experiments.Scoring;

/// <summary>How many of a model's forecasts were not scored, by cause.</summary>
/// <param name="NoOutcome">The chosen release is not out.</param>
/// <param name="BackHistory">
/// The outcome was published before the archive's first vintage, so its releases cannot be counted.
/// </param>
/// <param name="Unmatched">Another model has no forecast to compare it with.</param>
internal readonly record struct DropCounts(int Failed, int Late, int NoOutcome, int BackHistory, int Unmatched)
{
    public int Total => Failed + Late + NoOutcome + BackHistory + Unmatched;
}
