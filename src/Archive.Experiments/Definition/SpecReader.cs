using Archive.Core;
using Archive.Experiments.Analyses;
using Archive.Experiments.Models;
using Archive.Experiments.Preparation;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Definition;

/// <summary>Reads a file's <c>[[model]]</c> and <c>[[analysis]]</c> tables. A key that a table lacks is taken from the top of the file.</summary>
/// <param name="context">See <see cref="Spec.Context"/>.</param>
/// <param name="revisionOf">The revision that a name was registered with; null for one that is to get the newest.</param>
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

    public IReadOnlyList<ModelSpec> Models()
    {
        var models = new List<ModelSpec>();
        foreach (var section in file.Sections(ModelKey))
            models.Add(Model(section, models));
        if (file.Entries.TryGetValue(QuantilesKey, out var levels))
        {
            foreach (var model in models.Where(model => model.Forecaster is not ErrorQuantiles).ToList())
                models.Add(Model(QuantilesOf(model, levels), models));
        }
        return models;
    }

    public IReadOnlyList<AnalysisSpec> Analyses() => [.. file.Sections(AnalysisKey).Select(Analysis)];

    private static Section QuantilesOf(ModelSpec model, Node levels)
    {
        var section = new Section(levels.Place);
        section.Entries["kind"] = levels with { Value = ErrorQuantiles.Name };
        section.Entries[Name.Name] = levels with { Value = $"{model.Name}-{ErrorQuantiles.Name}" };
        section.Entries[ErrorQuantiles.Of.Name] = levels with { Value = model.Name };
        section.Entries[ErrorQuantiles.Levels.Name] = levels;
        return section;
    }

    private ModelSpec Model(Section section, List<ModelSpec> above)
    {
        var (name, forecaster, settings, inherited) = Read(ModelRegistry.All, section, SampleSpec.KeyNames);
        var dependencies = forecaster
            .DependsOn(settings, [.. above.Where(model => model.Dependencies.Count == 0).Select(model => model.Name)])
            .Select(needed =>
                above.Find(model => model.Name == needed)
                ?? throw new RefusalException(
                    "model.unknown",
                    $"'{name}' is built on '{needed}', and no model of that name is listed above it.",
                    Spelling.Nearest(needed, above.Select(model => model.Name)) is { } near
                        ? $"Did you mean '{near}'?"
                        : "List that model first.",
                    section.Place
                )
            );
        return new(
            name,
            forecaster,
            settings,
            new SampleSpec(inherited),
            [.. dependencies],
            SeedOf(inherited),
            section.Place
        )
        {
            Context = context,
            Engine = engine,
        };
    }

    private AnalysisSpec Analysis(Section section)
    {
        var (name, analysis, settings, inherited) = Read(AnalysisRegistry.All, section, [Series.Name, Recipe.Key]);
        SeriesName[] series = [.. new SettingValues([Series], inherited).SeriesNames];
        return series.Length > 0
            ? new(name, analysis, settings, series, new Recipe(inherited), SeedOf(inherited), section.Place)
            {
                Context = context,
                Engine = engine,
            }
            : throw new RefusalException(
                "setting.missing",
                $"'{name}' names no series to analyse.",
                "Add series = [\"NAME\", ...].",
                section.Place
            );
    }

    private (string Name, T Method, SettingValues Settings, Section Inherited) Read<T>(
        Registry<T> registry,
        Section section,
        IReadOnlyList<string> inheritable
    )
        where T : Method
    {
        var method = registry.Find(section);
        var name = new SettingValues([Name], section).Get(Name) ?? method.Kind;
        if (Names.CheckLabel(name, "a model or an analysis", section.PlaceOf(Name.Name)) is { } refusal)
            throw new RefusalException(refusal);
        if (!_names.Add(name))
            throw new RefusalException(
                "name.repeated",
                $"Two tables are called '{name}'.",
                $"Give this one its own, such as name = \"{name}-2\".",
                section.PlaceOf(Name.Name)
            );
        if (revisionOf(name) is { } revision)
        {
            method = registry.AtRevision(method.Kind, revision)
                ?? throw new RefusalException(
                    "revision.unknown",
                    $"This version of Archive has no revision {revision} of '{method.Kind}'.",
                    "Use a newer version."
                );
        }
        var settings = method.Read(section, ["kind", Name.Name, Seed.Name, .. inheritable]);
        var inherited = new Section(section.Place);
        foreach (var key in inheritable.Append(Seed.Name))
        {
            // Where the kind has a setting of the same name, the table's key means that one.
            var own = method.Settings.Any(setting => setting.Name == key)
                ? null
                : section.Entries.GetValueOrDefault(key);
            if ((own ?? file.Entries.GetValueOrDefault(key)) is { } node)
                inherited.Entries[key] = node;
        }
        return (name, method, settings, inherited);
    }

    private static int SeedOf(Section section) => new SettingValues([Seed], section).Get(Seed);
}
