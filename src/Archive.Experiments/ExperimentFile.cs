using Archive.Core;
using Archive.Experiments.Definition;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments;

/// <summary>Reads an experiment file. docs/experiments.md describes it.</summary>
internal static class ExperimentFile
{
    private static readonly Setting<string?> Name = Setting.Text("name", null, "What the experiment is called.");
    private static readonly Setting<string?> Description = Setting.Text(
        "description",
        null,
        "Free text for its readers."
    );
    private static readonly Setting<string?> Dataset = Setting.Text(
        "dataset",
        null,
        "Where bare names are looked for; without it, the first target's."
    );
    private static readonly Setting<IReadOnlyList<string>> Targets = Setting.SeriesList(
        "target",
        "The series to forecast."
    );
    private static readonly Setting<IReadOnlyList<string>> Transform = Setting.Texts(
        "transform",
        [""],
        "One code for all the targets, or one for each."
    );
    private static readonly Setting<IReadOnlyList<int>> Horizons = Setting.Integers(
        "horizons",
        [0],
        -120,
        1200,
        "Periods from the one that holds the origin."
    );
    private static readonly Setting<Moment?> Hindsight = Setting.Time(
        "hindsight",
        "Uses the data of this later date, cut to each origin's ragged edge."
    );
    private static readonly Setting<int?> Engine = Setting.OptionalInteger(
        "engine",
        Arithmetic.FirstEngine,
        Arithmetic.NewestEngine,
        "The version of the shared arithmetic."
    );
    private static readonly Setting[] Keys =
    [
        Name,
        Description,
        Dataset,
        Targets,
        Transform,
        Horizons,
        Hindsight,
        Engine,
        SpecReader.Seed,
        SpecReader.Series,
    ];

    /// <summary>Reads a new experiment, with the newest revisions and, unless it names one, engine.</summary>
    /// <param name="found">
    /// The dataset of <see cref="BareSeries"/>. A line that names it then opens the text, which must mean the same for
    /// good.
    /// </param>
    /// <exception cref="RefusalException">The text is not a sound experiment; the refusal has the line.</exception>
    public static Experiment Parse(string text, string fileName, string? found = null) =>
        Parse(new ExperimentSource(text, fileName, found), registeredEngine: null, revisionOf: _ => null);

    /// <summary>Reads a registered experiment, with the engine and the revisions that it was registered with.</summary>
    /// <exception cref="RefusalException">This version of Archive cannot read it.</exception>
    public static Experiment Parse(ExperimentRegistered registration, string place)
    {
        if (registration.Engine is < Arithmetic.FirstEngine or > Arithmetic.NewestEngine)
            throw new RefusalException(
                "engine.unknown",
                $"This version of Archive has no engine {registration.Engine}.",
                "Use a newer version.",
                place
            );

        var source = new ExperimentSource(registration.Text, place, FoundDataset: null);
        return Parse(source, registration.Engine, name =>
            registration.Arithmetic?.RevisionOf(name) ?? Arithmetic.FirstRevision
        );
    }

    /// <summary>Reads a file again as the next text of an experiment, whose engine and revisions it keeps.</summary>
    /// <exception cref="RefusalException">The file names another engine.</exception>
    public static Experiment Continue(Experiment file, Experiment registered)
    {
        var continued = Parse(file.Source, registered.Engine, registered.Arithmetic.RevisionOf);
        return continued with { Programs = file.Programs };
    }

    /// <summary>The name to look up to know the experiment's dataset. Null where the file says which that is.</summary>
    public static SeriesName? BareSeries(string text, string fileName)
    {
        var file = Toml.Parse(text, fileName);
        var values = new SettingValues(Keys, file);
        return StatedDataset(file, values) is null ? FirstSeries(file, values) : null;
    }

    private static Experiment Parse(ExperimentSource source, int? registeredEngine, Func<string, int?> revisionOf)
    {
        var (text, fileName, found) = source;
        var file = Toml.Parse(text, fileName);
        RefuseUnknownKeys(file);
        RefuseMisplacedKeys(file);

        var values = new SettingValues(Keys, file);
        var name = ReadName(values);
        var dataset = ReadDataset(file, values, found);
        CheckLabel(name, "an experiment", values.PlaceOf(Name));
        CheckLabel(dataset, "a dataset", values.PlaceOf(Dataset));

        string[] context = [$"dataset = {Setting.Format(dataset)}", .. new SettingValues([Hindsight], file).Departures];
        var engine = ReadEngine(values, name, registeredEngine);
        var reader = new SpecReader(file, context, engine, revisionOf);
        var experiment = new Experiment(
            name,
            found is null ? text : $"dataset = \"{found}\"\n{text}",
            dataset,
            ReadTargets(values),
            ReadHorizons(values),
            new Origins(file),
            reader.ReadModels(),
            reader.ReadAnalyses()
        )
        {
            Hindsight = values.Get(Hindsight),
            Engine = engine,
            Source = source,
            PlaceOf = file.PlaceOf,
        };
        CheckHasWork(experiment, file, values);
        return experiment;
    }

    private static void RefuseUnknownKeys(Section file)
    {
        string[] known =
        [
            .. Keys.Select(key => key.Name),
            .. SampleSpec.KeyNames,
            Origins.Key,
            SpecReader.QuantilesKey,
            SpecReader.ModelKey,
            SpecReader.AnalysisKey,
        ];
        file.RefuseUnknown(known, "an experiment");
    }

    private static string ReadName(SettingValues values) =>
        values.Get(Name)
        ?? throw values.Refuse(Name, "The experiment has no name.", "Add name = \"...\" at the top of the file.");

    private static string ReadDataset(Section file, SettingValues values, string? found)
    {
        var dataset = StatedDataset(file, values) ?? found;
        if (dataset is not null)
            return dataset;

        throw values.Refuse(
            Targets,
            "The experiment does not say which dataset it reads.",
            "Add dataset = \"...\", or write the series as \"dataset/NAME\"; 'archive series' lists them."
        );
    }

    private static void CheckLabel(string label, string noun, string? place)
    {
        if (Names.CheckLabel(label, noun, place) is { } refusal)
            throw new RefusalException(refusal);
    }

    private static void CheckHasWork(Experiment experiment, Section file, SettingValues values)
    {
        if (experiment.Models.Count + experiment.Analyses.Count == 0)
            throw new RefusalException(
                "experiment.empty",
                "The experiment has no model and no analysis.",
                "Add the lines [[model]] and kind = \"ar\".",
                file.Place
            );

        if (experiment.Models.Count > 0 && experiment.Targets.Count == 0)
            throw values.Refuse(
                Targets,
                "The experiment has models and no target.",
                "Add target = \"NAME\" above the first [[model]]."
            );
    }

    private static int ReadEngine(SettingValues values, string name, int? registered)
    {
        var stated = values.Get(Engine);
        if (stated is not null && registered is not null && stated != registered)
        {
            throw new RefusalException(
                "experiment.changed",
                $"The registered experiment '{name}' uses engine {registered}, and this file asks for engine {stated}.",
                "Remove that line, or give the experiment a new name.",
                values.PlaceOf(Engine)
            );
        }

        return registered ?? stated ?? Arithmetic.NewestEngine;
    }

    /// <summary>In TOML a key at the foot of the file belongs to the last table, which few expect.</summary>
    private static void RefuseMisplacedKeys(Section file)
    {
        string[] topOnly =
        [
            Description.Name,
            Dataset.Name,
            Targets.Name,
            Transform.Name,
            Horizons.Name,
            Hindsight.Name,
            Engine.Name,
            Origins.Key,
            SpecReader.QuantilesKey,
        ];
        string[] tables = [SpecReader.ModelKey, SpecReader.AnalysisKey];
        foreach (var table in tables)
        {
            foreach (var (key, node) in file.Sections(table).SelectMany(section => section.Entries))
            {
                if (!topOnly.Contains(key))
                    continue;

                throw new RefusalException(
                    "setting.misplaced",
                    $"'{key}' belongs to the whole experiment, and here it is under [[{table}]].",
                    "Move it above the first table.",
                    node.Place
                );
            }
        }
    }

    /// <summary>
    /// The first target, or failing that the first series of an analysis. Its dataset is the experiment's, unless the
    /// file names one.
    /// </summary>
    private static SeriesName? FirstSeries(Section file, SettingValues values)
    {
        var targets = new SettingValues([Targets], file).SeriesNames;
        var analysed = file.Sections(SpecReader.AnalysisKey)
            .SelectMany(section => new SettingValues([SpecReader.Series], section).SeriesNames);
        return targets.Concat(values.SeriesNames).Concat(analysed).FirstOrDefault();
    }

    private static string? StatedDataset(Section file, SettingValues values)
    {
        if (values.Get(Dataset) is { } dataset)
            return dataset;

        var parts = FirstSeries(file, values)?.Text.Split('/', 2);
        return parts?.Length == 2 ? parts[0] : null;
    }

    private static TargetSpec[] ReadTargets(SettingValues values)
    {
        var names = values.Get(Targets);
        var codes = values.Get(Transform);
        if (codes.Count != 1 && codes.Count != names.Count)
            throw values.Refuse(
                Transform,
                $"There are {codes.Count} transforms for {names.Count} targets.",
                "Give one code for all, or one for each."
            );

        var targets = new TargetSpec[names.Count];
        for (var index = 0; index < targets.Length; index++)
        {
            var name = new SeriesName(names[index], values.PlaceOf(Targets));
            var code = codes.Count == 1 ? codes[0] : codes[index];
            targets[index] = new TargetSpec(name, Transforms.Check(code, values.PlaceOf(Transform)));
        }

        return targets;
    }

    private static int[] ReadHorizons(SettingValues values)
    {
        var horizons = values.Get(Horizons);
        if (horizons.Count == 0)
            throw values.Refuse(
                Horizons,
                "The list of horizons is empty.",
                "Write horizons = [0] for the period that holds the origin."
            );

        return [.. horizons.Distinct().Order()];
    }
}
