using Archive.Core;
using Archive.Experiments;

namespace Archive.EndToEnd.Tests.Audit;

/// <summary>One experiment of a fixture, with the records that Archive itself made of it.</summary>
/// <param name="Definition">Its last registration, as today's code reads it.</param>
/// <param name="Data">The data as they stood when its last record was made.</param>
internal sealed record StoredExperiment(
    Experiment Definition,
    InformationSet Data,
    IReadOnlyList<ForecastRecorded> Forecasts,
    IReadOnlyList<AnalysisRecorded> Analyses
);
