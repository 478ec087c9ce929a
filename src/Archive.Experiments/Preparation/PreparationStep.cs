using Archive.Core;
using Archive.Experiments.Inputs;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Preparation;

/// <summary>
/// Something done to a series inside its vintage. Records do not hold a step's revision, so a step whose arithmetic
/// changes becomes a new kind.
/// </summary>
internal abstract class PreparationStep : Method
{
    /// <summary>True where it takes the place of the series' own transformation code.</summary>
    public virtual bool ReplacesOwnCode => false;

    /// <summary>
    /// Estimates what it needs from the values known at the origin, and returns the change, which may then be made to
    /// earlier vintages too.
    /// </summary>
    public abstract Treatment Fit(SeriesId series, Observations values, SettingValues settings, KnownData data);
}

/// <param name="Description">A few words for the list of inputs.</param>
internal sealed record Treatment(string Description, Func<Observations, Observations> Apply)
{
    public static Treatment None { get; } = new("", same => same);
}
