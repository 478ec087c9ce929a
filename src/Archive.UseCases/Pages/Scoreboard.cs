using Archive.Core;
using Archive.Experiments.Contracts;
using Archive.Queries;

namespace Archive.UseCases.Pages;

/// <summary>The models' scores against one choice of outcome.</summary>
/// <param name="Ranking">The main scores, best first at each horizon.</param>
/// <param name="OtherTables">The tests, and whatever else the evaluation has.</param>
internal sealed record Scoreboard(string Truth, Table Ranking, IReadOnlyList<Table> OtherTables)
{
    /// <summary>Such as "the first release".</summary>
    public static Sentence DescribeTruth(string truth) => ReleaseChoice.Parse(truth).Description;

    internal static Scoreboard Of(string truth, EvaluationResult evaluation)
    {
        var ranked = evaluation
            .Scores.OrderBy(score => score.Target, StringComparer.Ordinal)
            .ThenBy(score => score.Transform, StringComparer.Ordinal)
            .ThenBy(score => score.Horizon)
            .ThenBy(score => double.IsNaN(score.Rmse) ? double.MaxValue : score.Rmse);

        List<string> columns = ["model", "horizon", "n", "rmse", "rmse_ratio", "dm_p", "mae", "bias"];
        if (evaluation.Scores.DistinctBy(score => (score.Target, score.Transform)).Count() > 1)
            columns.AddRange("target", "transform");

        var tables = evaluation.Report.Tables;
        var ranking = ModelScore.ToTable(ranked).Only([.. columns]) with { Notes = tables[0].Notes };
        return new(truth, ranking, [.. tables.Skip(1)]);
    }
}
