namespace Archive.UseCases.Pages;

/// <summary>What a reader has chosen to see of an experiment. Whatever is null takes its default.</summary>
/// <param name="Target">Of several, the one that is drawn.</param>
/// <param name="Model">The one whose newest forecast is explained.</param>
internal sealed record ExperimentChoice(
    string? Truth = null,
    string? Benchmark = null,
    string? Target = null,
    string? Model = null
);
