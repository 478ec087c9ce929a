using Archive.Core;
using Archive.Experiments.Preparation;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Samples;

/// <summary>How predictors are laid beside the target.</summary>
internal enum DesignKind
{
    Aligned,
    SameDay,
    Interpolated,
}

/// <summary>
/// The keys that say which data a model gets. They stand at the top of an experiment file, and a <c>[[model]]</c> may
/// set any of them for itself.
/// </summary>
internal sealed class SampleSpec
{
    /// <summary>As a predictor, the rest of the experiment's dataset.</summary>
    public const string All = "all";

    private static readonly Setting<IReadOnlyList<string>> PredictorsKey = Setting.SeriesList(
        "predictors",
        "The series to forecast from; \"all\" is the rest of the dataset.",
        All
    );
    private static readonly Setting<IReadOnlyList<string>> ExcludeKey = Setting.SeriesList(
        "exclude",
        "Series to take out of the predictors."
    );
    private static readonly Setting<int?> WindowKey = Setting.OptionalInteger(
        "window",
        2,
        50_000,
        "Periods in the rolling window; without it the sample expands."
    );
    private static readonly Setting<TimePeriod?> StartKey = Setting.Period(
        "start",
        "The earliest period to use; without it, the target's first."
    );
    private static readonly Setting<DesignKind> LayoutKey = Setting.Choice(
        "design",
        new(
            ("aligned", DesignKind.Aligned),
            ("same-day", DesignKind.SameDay),
            ("interpolated", DesignKind.Interpolated)
        ),
        DesignKind.Aligned,
        "How predictors are laid beside the target."
    );
    private static readonly Setting<IReadOnlyList<string>> CovariatesKey = Setting.SeriesList(
        "covariates",
        "The series that guide the interpolation to days; without it, the daily and weekly predictors."
    );

    private static readonly Setting<bool> CutKey = Setting.Flag(
        "cut",
        false,
        "True ignores the predictors' values for periods after the one forecast, as surveys have."
    );
    private static readonly Setting[] Keys =
    [
        PredictorsKey,
        ExcludeKey,
        WindowKey,
        StartKey,
        LayoutKey,
        CovariatesKey,
        CutKey,
    ];

    private readonly SettingValues _values;

    public SampleSpec(Section section)
    {
        _values = new SettingValues(Keys, section);
        Recipe = new Recipe(section);
        Identity = string.Join('\n', Departures);
    }

    public static IReadOnlyList<string> KeyNames { get; } = [.. Keys.Select(key => key.Name), Recipe.Key];

    public IEnumerable<string> Predictors => _values.Get(PredictorsKey).Select(Pattern);

    public IReadOnlyList<string> Excluded => _values.Get(ExcludeKey);

    public int? Window => _values.Get(WindowKey);

    public TimePeriod? Start => _values.Get(StartKey);

    public DesignKind Layout => _values.Get(LayoutKey);

    public IReadOnlyList<string> Covariates => _values.Get(CovariatesKey);

    public bool CutsAtPeriod => _values.Get(CutKey);

    public Recipe Recipe { get; }

    public IEnumerable<string> Departures => _values.Departures.Concat(Recipe.Departures);

    /// <summary>Equal for specs that give the same sample.</summary>
    public string Identity { get; }

    /// <summary>Every name and pattern that it holds, with the default for the predictors.</summary>
    public IEnumerable<SeriesName> SeriesNames
    {
        get
        {
            var names = _values.SeriesNames;
            if (!_values.Has(PredictorsKey))
                names = names.Append(new SeriesName(All, null));

            var patterns = names.Select(name => name with { Text = Pattern(name.Text) });
            return patterns.Concat(Recipe.SeriesNames);
        }
    }

    private static string Pattern(string name) => name == All ? "*" : name;
}
