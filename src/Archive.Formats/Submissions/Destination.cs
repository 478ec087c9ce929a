using Archive.Core;

namespace Archive.Formats.Submissions;

/// <summary>What the experiment that takes the forecasts already has.</summary>
/// <param name="Targets">Its own targets, each with its transform.</param>
/// <param name="Transform">Applies a transform's code to a series.</param>
internal sealed record Destination(
    string Experiment,
    string? Dataset,
    IReadOnlyDictionary<SeriesId, string> Targets,
    IReadOnlyList<string> OwnModels,
    Func<Observations, string, Observations> Transform
);
