using Archive.Core;

namespace Archive.UseCases.Forecasts;

/// <summary>What an experiment had recorded by a position.</summary>
internal sealed record ExperimentSummary(
    string Name,
    IReadOnlyList<string> Targets,
    int Models,
    int Forecasts,
    int Analyses
)
{
    public static IReadOnlyList<string> Columns { get; } = ["experiment", "target", "models", "forecasts", "analyses"];

    public static Table ToTable(IEnumerable<ExperimentSummary> experiments) =>
        new("experiments", Columns, [.. experiments.Select(experiment => experiment.ToRow())])
        {
            Title = "Experiments",
        };

    public object?[] ToRow() => [Name, string.Join(' ', Targets), Models, Forecasts, Analyses];
}

/// <summary>How an experiment stands now.</summary>
/// <param name="PendingOrigins">The origins that are owed work and are not parked.</param>
/// <param name="Engine">Null where it has only submitted forecasts.</param>
internal sealed record ExperimentStatus(ExperimentSummary Summary, bool IsWatched, int PendingOrigins, int? Engine)
{
    public static Table ToTable(IEnumerable<ExperimentStatus> experiments) =>
        new(
            "experiments",
            [.. ExperimentSummary.Columns, "watched", "owed", "engine"],
            [.. experiments.Select(experiment => experiment.ToRow())]
        )
        {
            Title = "Experiments",
        };

    private object?[] ToRow() => [.. Summary.ToRow(), IsWatched, PendingOrigins, Engine];
}
