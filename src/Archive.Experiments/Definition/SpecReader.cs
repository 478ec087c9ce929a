using Archive.Core;
using Archive.Experiments.Analyses;
using Archive.Experiments.Models;
using Archive.Experiments.Preparation;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Definition;

/// <summary>
/// Reads a file's <c>[[model]]</c> and <c>[[analysis]]</c> tables. A key that a table lacks is taken from the top of
/// the file.
/// </summary>
/// <param name="context">See <see cref="Spec.Context"/>.</param>
/// <param name="revisionOf">The revision that a name was registered with; null for one that gets the newest.</param>
internal sealed class SpecReader(Section file, IReadOnlyList<string> context, int engine, Func<string, int?> revisionOf)
{
    public const string ModelKey = "model";
    public const string AnalysisKey = "analysis";
    public const string QuantilesKey = "quantiles";

    public static readonly Setting<int> Seed = Setting.Integer(
        "seed",
        0,
        0,
        int.MaxValue,
        "The seed of every random draw."
    );
    public static readonly Setting<IReadOnlyList<string>> Series = Setting.SeriesList(
        "series",
        "The series to analyse."
    );

    private static readonly Setting<string?> Name = Setting.Text(
        "name",
        null,
        "What its records are called; without it, the kind."
    );

    private readonly HashSet<string> _names = [];

    public IReadOnlyList<ModelSpec> ReadModels()
    {
        var models = new List<ModelSpec>();
        foreach (var section in file.Sections(ModelKey))
            models.Add(ReadModel(section, models));

        if (file.Entries.TryGetValue(QuantilesKey, out var levels))
        {
            var pointModels = models.FindAll(model => model.Forecaster is not ErrorQuantiles);
            foreach (var model in pointModels)
                models.Add(ReadModel(QuantilesSection(model, levels), models));
        }

        return models;
    }

    public IReadOnlyList<AnalysisSpec> ReadAnalyses() => [.. file.Sections(AnalysisKey).Select(ReadAnalysis)];

    /// <summary>The table that <c>quantiles = [...]</c> at the top of the file stands for, for one model.</summary>
    private static Section QuantilesSection(ModelSpec model, Node levels)
    {
        var section = new Section(levels.Place);
        section.Entries["kind"] = levels with { Value = ErrorQuantiles.Name };
        section.Entries[Name.Name] = levels with { Value = $"{model.Name}-{ErrorQuantiles.Name}" };
        section.Entries[ErrorQuantiles.Of.Name] = levels with { Value = model.Name };
        section.Entries[ErrorQuantiles.Levels.Name] = levels;
        return section;
    }

    private ModelSpec ReadModel(Section section, List<ModelSpec> above)
    {
        var (name, forecaster) = Identify(ModelRegistry.All, section);
        var settings = ReadSettings(forecaster, section, SampleSpec.KeyNames);
        var inherited = Inherit(forecaster, section, SampleSpec.KeyNames);

        var standalone = above.Where(model => model.Dependencies.Count == 0).Select(model => model.Name);
        var needed = forecaster.DependsOn(settings, [.. standalone]);
        var sample = new SampleSpec(inherited);
        var dependencies = needed.Select(other => FindDependency(name, other, above, section.Place)).ToList();

        return new(name, forecaster, settings, sample, dependencies, ReadSeed(inherited), section.Place)
        {
            Context = context,
            Engine = engine,
        };
    }

    private static ModelSpec FindDependency(string name, string needed, List<ModelSpec> above, string? place)
    {
        var found = above.Find(model => model.Name == needed);
        if (found is not null)
            return found;

        var nearest = Spelling.Nearest(needed, above.Select(model => model.Name));
        throw new RefusalException(
            "model.unknown",
            $"'{name}' is built on '{needed}', and no model of that name is listed above it.",
            nearest is null ? "List that model first." : $"Did you mean '{nearest}'?",
            place
        );
    }

    private AnalysisSpec ReadAnalysis(Section section)
    {
        string[] inheritable = [Series.Name, Recipe.Key];
        var (name, analysis) = Identify(AnalysisRegistry.All, section);
        var settings = ReadSettings(analysis, section, inheritable);
        var inherited = Inherit(analysis, section, inheritable);

        SeriesName[] series = [.. new SettingValues([Series], inherited).SeriesNames];
        if (series.Length == 0)
        {
            throw new RefusalException(
                "setting.missing",
                $"'{name}' names no series to analyse.",
                "Add series = [\"NAME\", ...].",
                section.Place
            );
        }

        return new(name, analysis, settings, series, new Recipe(inherited), ReadSeed(inherited), section.Place)
        {
            Context = context,
            Engine = engine,
        };
    }

    /// <summary>A table's name, and its kind at the revision that the name was registered with.</summary>
    private (string Name, T Method) Identify<T>(Registry<T> registry, Section section)
        where T : Method
    {
        var newest = registry.Find(section);
        var name = ClaimName(section, newest.Kind);
        if (revisionOf(name) is not { } revision)
            return (name, newest);

        var registered = registry.AtRevision(newest.Kind, revision)
            ?? throw new RefusalException(
                "revision.unknown",
                $"This version of Archive has no revision {revision} of '{newest.Kind}'.",
                "Use a newer version."
            );
        return (name, registered);
    }

    private string ClaimName(Section section, string kind)
    {
        var name = new SettingValues([Name], section).Get(Name) ?? kind;
        var place = section.PlaceOf(Name.Name);
        if (Names.CheckLabel(name, "a model or an analysis", place) is { } refusal)
            throw new RefusalException(refusal);

        if (!_names.Add(name))
        {
            throw new RefusalException(
                "name.repeated",
                $"Two tables are called '{name}'.",
                $"Give this one its own, such as name = \"{name}-2\".",
                place
            );
        }

        return name;
    }

    private static SettingValues ReadSettings(Method method, Section section, IReadOnlyList<string> inheritable) =>
        method.Read(section, ["kind", Name.Name, Seed.Name, .. inheritable]);

    /// <summary>The seed and the inheritable keys, each from the table or else from the top of the file.</summary>
    private Section Inherit(Method method, Section section, IReadOnlyList<string> inheritable)
    {
        var inherited = new Section(section.Place);
        foreach (var key in inheritable.Append(Seed.Name))
        {
            // Where the kind has a setting of the same name, the table's key means that one.
            var isOwnSetting = method.Settings.Any(setting => setting.Name == key);
            var inTable = isOwnSetting ? null : section.Entries.GetValueOrDefault(key);
            var node = inTable ?? file.Entries.GetValueOrDefault(key);
            if (node is not null)
                inherited.Entries[key] = node;
        }

        return inherited;
    }

    private static int ReadSeed(Section section) => new SettingValues([Seed], section).Get(Seed);
}
