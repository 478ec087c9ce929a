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

    private readonly (PreparationStep Step, SettingValues Settings, SettingValues Scope)[] _steps;

    /// <param name="owner">The table that may hold <c>prepare</c>.</param>
    public Recipe(Section owner)
    {
        _steps =
        [
            .. from section in owner.Sections(Key)
            let step = Steps.Find(section)
            select (
                step,
                step.Read(section, ["kind", Series.Name, Except.Name]),
                new SettingValues([Series, Except], section)
            ),
        ];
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
    public IEnumerable<string> Departures =>
        _steps.Select(
            (step, index) =>
                $"{Key} {index + 1} = {string.Join("; ", [step.Step.Kind, .. step.Scope.Departures, .. step.Settings.Departures])}"
        );

    /// <summary>Equal for recipes that do the same.</summary>
    public string Identity { get; }

    public IEnumerable<SeriesName> SeriesNames =>
        _steps.SelectMany(step => step.Scope.SeriesNames.Concat(step.Settings.SeriesNames));

    /// <param name="ownCode">Whether to end with the series' own transformation code, where no step took its place.</param>
    /// <exception cref="RefusalException">The series has no vintage yet.</exception>
    public PreparedSeries Prepare(SeriesId series, KnownData data, bool ownCode) =>
        data.Once((series, Identity, ownCode), () => Treat(series, data, ownCode));

    private PreparedSeries Treat(SeriesId series, KnownData data, bool ownCode)
    {
        var values = data.Find(series)
            ?? throw new RefusalException(
                "series.not_yet",
                $"{series} had no vintage by then.",
                "Choose a later origin."
            );
        var prepared = new PreparedSeries(series, values, []);
        foreach (var (step, settings, scope) in _steps)
        {
            bool IsAmong(Setting<IReadOnlyList<string>> names) =>
                data.Once((scope, names), () => data.Match(scope.Get(names)).ToHashSet()).Contains(series);
            if ((scope.Has(Series) && !IsAmong(Series)) || IsAmong(Except))
                continue;
            prepared = prepared.Then(step.Fit(series, prepared.Values, settings, data));
            ownCode &= !step.ReplacesOwnCode;
        }
        return ownCode ? prepared.Then(TransformStep.Own(series, data)) : prepared;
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
