using Archive.Core;
using Archive.Experiments;

namespace Archive.UseCases.Forecasts;

/// <summary>An experiment as a file on this machine has it, to be run, replayed or analysed.</summary>
internal sealed class LocalExperiment(Experiment experiment, string path)
{
    internal Experiment Experiment => experiment;

    /// <summary>The same, with permission to run the programs that its file lists.</summary>
    /// <exception cref="RefusalException">A script is missing or changed, or has no interpreter.</exception>
    public LocalExperiment AllowPrograms(CancellationToken cancel) =>
        new(LocalPrograms.Allow(experiment, path, cancel), path);
}
