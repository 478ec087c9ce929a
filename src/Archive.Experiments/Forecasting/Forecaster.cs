using Archive.Core;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Forecasting;

/// <summary>
/// A kind of model: a pure function from one task to one result. To give up, throw a <see cref="RefusalException"/> or
/// an EstimationException, whose message is recorded as the reason. Add each to the model registry, which also puts it
/// through the common battery of tests.
/// </summary>
internal abstract class Forecaster : Method
{
    /// <summary>
    /// True for a model that runs a user's program. It is owed nothing unless the experiment was given
    /// a <see cref="ProgramRunner"/>, and is replayed only with one.
    /// </summary>
    public virtual bool IsLocalOnly => false;

    public abstract ForecastResult Forecast(ForecastTask task);

    /// <summary>What drove the forecast. Only <c>explain</c> calls it, so it may cost more than that did.</summary>
    public virtual IReadOnlyList<Table> Explain(ForecastTask task) => [];

    /// <summary>The predictors that it looked at, used or left out, once it has made its forecast.</summary>
    public virtual IEnumerable<Predictor> Predictors(ForecastTask task) =>
        task.Sample.BuiltPanel is { } panel ? panel.Predictors.Concat(panel.LeftOut) : [];

    /// <summary>Why the forecast of one period moved between two origins.</summary>
    public virtual IReadOnlyList<Table> News(ForecastTask before, ForecastTask now) => [];

    /// <summary>
    /// The models whose forecasts it reads. It runs only once theirs are recorded, at its origin and all earlier ones.
    /// </summary>
    /// <param name="above">The models listed above it in the file that depend on no other: a fitting default.</param>
    public virtual IReadOnlyList<string> DependsOn(SettingValues settings, IReadOnlyList<string> above) => [];
}

/// <summary>
/// Runs a user's program on some files and returns what it printed. This project does no I/O, so the
/// command line supplies one, and only when its user asks for that.
/// </summary>
internal delegate string ProgramRunner(SettingValues settings, IReadOnlyList<Table> files);
