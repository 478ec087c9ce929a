using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Forecasts;

namespace Archive.UseCases.Analyses;

/// <summary>The preparation that a command line or a request may ask for, in the order in which it applies.</summary>
/// <param name="Fill">Bridges gaps of up to three periods with straight lines.</param>
/// <param name="Deflator">A price index to divide each series by.</param>
/// <param name="Adjust">Adjusts the series that are seasonal.</param>
internal sealed record PreparationRequest(
    bool Fill,
    string? Deflator,
    Frequency? Frequency,
    bool Adjust,
    string? Transform
)
{
    /// <summary>Each step as its kind and settings, as an experiment file would have them.</summary>
    internal IReadOnlyList<IReadOnlyDictionary<string, string>> ToSteps()
    {
        var steps = new List<Dictionary<string, string>>();
        AddIfGiven("fill", "longest", Fill ? "3" : null);
        AddIfGiven("deflate", "by", Deflator);
        AddIfGiven("frequency", "to", Frequency?.Name());
        AddIfGiven("seasonal", "multiplicative", Adjust ? "true" : null);
        AddIfGiven("transform", "code", Transform);
        return steps;

        void AddIfGiven(string kind, string setting, string? value)
        {
            if (value is not null)
                steps.Add(new() { ["kind"] = kind, [setting] = value });
        }
    }
}

/// <summary>Analyses whose settings have been checked, which needs no archive.</summary>
internal sealed class AnalysisPlan
{
    private AnalysisPlan(Analyser analyser) => Analyser = analyser;

    internal Analyser Analyser { get; }

    /// <param name="settings">The text of each setting that was given, by name.</param>
    /// <exception cref="RefusalException">A setting or a step is faulty.</exception>
    public static AnalysisPlan Of(
        string kind,
        IReadOnlyList<string> series,
        IReadOnlyDictionary<string, string> settings,
        PreparationRequest preparation,
        string? dataset
    ) => new(Analyser.Of(kind, series, settings, preparation.ToSteps(), dataset));

    /// <param name="name">One of the file's analyses; null for all.</param>
    /// <exception cref="RefusalException">The file has no such analysis.</exception>
    public static AnalysisPlan Of(LocalExperiment file, string? name) => new(Analyser.Of(file.Experiment, name));
}
