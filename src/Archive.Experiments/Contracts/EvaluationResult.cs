using Archive.Core;

namespace Archive.Experiments.Contracts;

/// <summary>How well an experiment's models did.</summary>
/// <param name="Scores">By quantity, model and horizon: the rows of the table <c>scores</c>.</param>
/// <param name="ByDays">The rows of the table <c>by-days</c>; empty unless it was asked for.</param>
/// <param name="Report">Those and the tables that are only printed. The first has the notes.</param>
internal sealed record EvaluationResult(
    IReadOnlyList<ModelScore> Scores,
    IReadOnlyList<DayScore> ByDays,
    Report Report
);
