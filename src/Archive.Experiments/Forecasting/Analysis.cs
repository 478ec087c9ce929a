using Archive.Core;
using Archive.Experiments.Inputs;
using Archive.Experiments.Preparation;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Forecasting;

/// <summary>
/// A kind of analysis: a pure function from one task to tables. It gives up as a <see cref="Forecaster"/> does.
/// </summary>
internal abstract class Analysis : Method
{
    public abstract Report Run(AnalysisTask task);
}

/// <summary>One analysis of some series, with all that it may know.</summary>
/// <param name="Series">In the order named, with patterns expanded.</param>
/// <param name="Threads">How many it may use. The result must not depend on it.</param>
internal sealed record AnalysisTask(
    SettingValues Settings,
    IReadOnlyList<SeriesId> Series,
    KnownData Data,
    Recipe Recipe,
    long Seed,
    int Threads
)
{
    public T Get<T>(Setting<T> setting) => Settings.Get(setting);

    /// <summary>
    /// A series after the listed preparation steps. Its own transformation code applies only where a step says so.
    /// </summary>
    public Observations Read(SeriesId series) => Recipe.Prepare(series, Data, ownCode: false).Values;
}
