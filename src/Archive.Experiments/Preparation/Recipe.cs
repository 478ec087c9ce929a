using Archive.Core;
using Archive.Experiments.Inputs;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Preparation;

/// <summary>The <c>[[prepare]]</c> tables of an experiment, in order.</summary>
internal sealed class Recipe
{
    public const string Key = "prepare";

    private static readonly Setting<IReadOnlyList<string>> Series = Setting.SeriesList(
        "series",
        "The series to treat; without it, all."
    );
    private static readonly Setting<IReadOnlyList<string>> Except = Setting.SeriesList(
        "except",
        "Series to leave untreated."
    );

    private readonly ListedStep[] _steps;

    /// <param name="owner">The table that may hold <c>prepare</c>.</param>
    public Recipe(Section owner)
    {
        _steps = [.. owner.Sections(Key).Select(ReadStep)];
        Identity = string.Join('\n', Departures);
    }

    public static Registry<PreparationStep> Steps { get; } =
        new(
            "a preparation step",
            new TransformStep(),
            new StationaryStep(),
            new OutlierStep(),
            new SeasonalStep(),
            new FillStep(),
            new DeflateStep(),
            new SpliceStep(),
            new BackcastStep(),
            new FrequencyStep()
        );

    /// <summary>As <see cref="SettingValues.Departures"/>: a line for each step.</summary>
    public IEnumerable<string> Departures => _steps.Select((step, index) => $"{Key} {index + 1} = {step.Describe()}");

    /// <summary>Equal for recipes that do the same.</summary>
    public string Identity { get; }

    public IEnumerable<SeriesName> SeriesNames =>
        _steps.SelectMany(step => step.Scope.SeriesNames.Concat(step.Settings.SeriesNames));

    /// <param name="ownCode">Whether to end with the series' own transformation code, if no step replaced it.</param>
    /// <exception cref="RefusalException">The series has no vintage yet.</exception>
    public PreparedSeries Prepare(SeriesId series, KnownData data, bool ownCode) =>
        data.Once((series, Identity, ownCode), () => Treat(series, data, ownCode));

    private static ListedStep ReadStep(Section section)
    {
        var step = Steps.Find(section);
        var settings = step.Read(section, ["kind", Series.Name, Except.Name]);
        return new(step, settings, new SettingValues([Series, Except], section));
    }

    private PreparedSeries Treat(SeriesId series, KnownData data, bool ownCode)
    {
        var values = data.Find(series);
        if (values is null)
            throw new RefusalException("series.not_yet", $"{series} had no vintage by then.", "Choose a later origin.");

        var prepared = new PreparedSeries(series, values, []);
        foreach (var (step, settings, scope) in _steps)
        {
            if (!IsInScope(series, scope, data))
                continue;

            prepared = prepared.Then(step.Fit(series, prepared.Values, settings, data));
            if (step.ReplacesOwnCode)
                ownCode = false;
        }

        return ownCode ? prepared.Then(TransformStep.Own(series, data)) : prepared;
    }

    private static bool IsInScope(SeriesId series, SettingValues scope, KnownData data)
    {
        var isIncluded = !scope.Has(Series) || IsAmong(Series);
        return isIncluded && !IsAmong(Except);

        bool IsAmong(Setting<IReadOnlyList<string>> names)
        {
            var matches = data.Once((scope, names), () => data.Match(scope.Get(names)).ToHashSet());
            return matches.Contains(series);
        }
    }

    /// <param name="Scope">Which series it treats.</param>
    private sealed record ListedStep(PreparationStep Step, SettingValues Settings, SettingValues Scope)
    {
        /// <summary>The step as it is hashed, so this text must never change.</summary>
        public string Describe() => string.Join("; ", [Step.Kind, .. Scope.Departures, .. Settings.Departures]);
    }
}

/// <summary>A series after its treatments, at its own frequency and with its own ragged edge.</summary>
internal sealed record PreparedSeries(SeriesId Series, Observations Values, IReadOnlyList<Treatment> Treatments)
{
    public string Description =>
        string.Join(", ", Treatments.Select(treatment => treatment.Description).Where(text => text != ""));

    public PreparedSeries Then(Treatment treatment) => new(Series, treatment.Apply(Values), [.. Treatments, treatment]);

    /// <summary>Treats another vintage of the series in the same way.</summary>
    public Observations Treat(Observations vintage) =>
        Treatments.Aggregate(vintage, (values, treatment) => treatment.Apply(values));
}
