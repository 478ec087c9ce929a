using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Inputs;
using Archive.Experiments.Preparation;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Definition;

/// <summary>A model or an analysis as an experiment file lists it.</summary>
internal abstract record Spec(string Name, SettingValues Settings, long Seed, string? Place)
{
    public abstract Method Method { get; }

    /// <summary>What the experiment's own keys add to <see cref="Determinants"/>.</summary>
    public required IReadOnlyList<string> Context { get; init; }

    public required int Engine { get; init; }

    /// <summary>Each choice that bears on its results, bar kind, seed and engine, as <c>name = value</c>.</summary>
    public IEnumerable<string> Determinants => Settings.Departures.Concat(DataChoices).Concat(Context);

    public abstract IEnumerable<SeriesName> SeriesNames { get; }

    protected abstract IEnumerable<string> DataChoices { get; }

    public Digest SettingsHash()
    {
        var lines = Determinants.ToList();
        if (Engine != Arithmetic.FirstEngine)
            lines.Add($"engine = {Engine}");

        var writer = new CanonicalWriter();
        return writer.List(lines, line => writer.Text(line)).ToDigest();
    }
}

/// <param name="Dependencies">The models whose forecasts it reads, all listed above it.</param>
internal sealed record ModelSpec(
    string Name,
    Forecaster Forecaster,
    SettingValues Settings,
    SampleSpec Sample,
    IReadOnlyList<ModelSpec> Dependencies,
    long Seed,
    string? Place
) : Spec(Name, Settings, Seed, Place)
{
    public override Method Method => Forecaster;

    /// <summary>True where it runs a user's program, or is built on a model that does.</summary>
    public bool RestsOnProgram => Forecaster.IsLocalOnly || Dependencies.Any(model => model.RestsOnProgram);

    public override IEnumerable<SeriesName> SeriesNames => Settings.SeriesNames.Concat(Sample.SeriesNames);

    protected override IEnumerable<string> DataChoices
    {
        get
        {
            if (Dependencies.Count == 0)
                return Sample.Departures;

            // Their names are enough: a name keeps its settings for good, and their forecasts are in the input digest.
            var names = Setting.Format(Dependencies.Select(model => model.Name));
            return Sample.Departures.Append($"built on = {names}");
        }
    }
}

internal sealed record AnalysisSpec(
    string Name,
    Analysis Analysis,
    SettingValues Settings,
    IReadOnlyList<SeriesName> Series,
    Recipe Recipe,
    long Seed,
    string? Place
) : Spec(Name, Settings, Seed, Place)
{
    public override Method Method => Analysis;

    public override IEnumerable<SeriesName> SeriesNames =>
        Series.Concat(Settings.SeriesNames).Concat(Recipe.SeriesNames);

    protected override IEnumerable<string> DataChoices =>
        Recipe.Departures.Prepend($"series = {Setting.Format(Series.Select(name => name.Text))}");

    public Report Run(KnownData data, int threads)
    {
        var series = data.Match(Series.Select(name => name.Text));
        return Analysis.Run(new AnalysisTask(Settings, series, data, Recipe, Seed, threads));
    }
}

/// <summary>A target as it was written.</summary>
internal sealed record TargetSpec(SeriesName Name, string Transform);
