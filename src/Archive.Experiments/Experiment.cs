using Archive.Core;
using Archive.Experiments.Definition;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Inputs;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;
using NodaTime;

namespace Archive.Experiments;

/// <summary>What an experiment was read from.</summary>
/// <param name="FoundDataset">The dataset in which its first series was found, where the text names none.</param>
internal sealed record ExperimentSource(string Text, string FileName, string? FoundDataset);

/// <summary>A sound experiment file.</summary>
/// <param name="Text">The file, word for word, after a line that names its dataset if it does not.</param>
/// <param name="Dataset">Where bare names are looked for, and whose time zone its dates are in.</param>
internal sealed record Experiment(
    string Name,
    string Text,
    string Dataset,
    IReadOnlyList<TargetSpec> Targets,
    IReadOnlyList<int> Horizons,
    Origins Origins,
    IReadOnlyList<ModelSpec> Models,
    IReadOnlyList<AnalysisSpec> Analyses
)
{
    /// <summary>Follows the kind in the provenance of every record that was made with <see cref="Hindsight"/>.</summary>
    public const string HindsightMark = "+hindsight";

    public required ExperimentSource Source { get; init; }

    /// <summary>The version of the arithmetic that its models share.</summary>
    public required int Engine { get; init; }

    public Arithmetic Arithmetic =>
        new(Engine, [.. Specs.Select(spec => new NamedRevision(spec.Name, spec.Method.Revision))]);

    /// <summary>The later date whose data stand in for each origin's. Null for a real-time experiment.</summary>
    public Moment? Hindsight { get; init; }

    /// <summary>Set only by a local run whose user allowed programs. Without it, local-only models are owed nothing.</summary>
    public ProgramRunner? Programs { get; init; }

    /// <summary>The file and line of a key at the top of the file.</summary>
    public required Func<string, string?> PlaceOf { get; init; }

    /// <summary>Every dataset that it may read. A series' name may hold a slash, so some may not exist.</summary>
    public IReadOnlyList<string> Datasets =>
        [
            .. SeriesNames
                .Select(name => name.Text.Split('/', 2))
                .Where(parts => parts.Length == 2 && Names.CheckLabel(parts[0], "a dataset") is null)
                .Select(parts => parts[0])
                .Prepend(Dataset)
                .Distinct(),
        ];

    public IReadOnlyList<string> ModelNames => [.. Models.Select(model => model.Name)];

    /// <summary>True where some model waits for others' records, so that the work takes more than one round.</summary>
    public bool HasDependentWork => Models.Any(model => model.Dependencies.Count > 0);

    public bool HasLocalOnlyModels => LocalOnlyModelNames.Any();

    /// <summary>The models that run a user's program.</summary>
    public IEnumerable<string> LocalOnlyModelNames =>
        Models.Where(model => model.Forecaster.IsLocalOnly).Select(model => model.Name);

    private IEnumerable<Spec> Specs => Models.Concat<Spec>(Analyses);

    public IEnumerable<SeriesName> SeriesNames =>
        Targets
            .Select(target => target.Name)
            .Concat(Specs.SelectMany(spec => spec.SeriesNames))
            .DistinctBy(name => name.Text);

    /// <summary>The targets that the archive has, with patterns expanded.</summary>
    public IReadOnlyList<Target> TargetsIn(InformationSet known) =>
        [
            .. Targets
                .SelectMany(target =>
                    known.Match(target.Name.Text, Dataset).Select(series => new Target(series, target.Transform))
                )
                .DistinctBy(target => target.Series),
        ];

    /// <summary>Every series that the file names or matches.</summary>
    public IEnumerable<SeriesId> InputsIn(InformationSet known) =>
        SeriesNames.SelectMany(name => known.Match(name.Text, Dataset)).Distinct();

    /// <summary>All that a model may see at an origin.</summary>
    public KnownData DataAt(InformationSet everything, Instant origin) =>
        new(everything.AsOf(origin), Dataset, Hindsight is { } later ? everything.AsOf(later, Dataset) : null, Engine);

    public SeriesName? UnknownIn(InformationSet everything) =>
        SeriesNames.FirstOrDefault(name => everything.Match(name.Text, Dataset).Count == 0);

    /// <summary>A warning where the file asks for origins that precede the data; otherwise null.</summary>
    public string? LateStart(InformationSet everything) =>
        (FirstVintage(everything), everything.ZoneOf(Dataset)) is ({ } first, var zone)
        && Origins.HasAnyBefore(first, zone)
            ? $"The origins before the first vintage, of {Moment.Describing(first, zone)}, are owed nothing. Import earlier vintages, or simulate them with --delay."
            : null;

    /// <exception cref="RefusalException">It names data that the archive lacks, or its origins end before the data begin.</exception>
    public void Check(InformationSet everything)
    {
        if (!everything.Datasets.Contains(Dataset))
        {
            throw new RefusalException(
                "dataset.unknown",
                $"The archive has no dataset '{Dataset}'.",
                Spelling.Nearest(Dataset, everything.Datasets) is { } near
                    ? $"Did you mean '{near}'?"
                    : "'archive series' lists what there is; load more with 'archive import FILE --dataset NAME'.",
                PlaceOf("dataset")
            );
        }
        if (UnknownIn(everything) is { } unknown)
            throw Core.SeriesNames.Unknown(unknown.Text, Dataset, everything.Series(), unknown.Place);
        if (
            Targets
                .SelectMany(target => everything.Match(target.Name.Text, Dataset))
                .CountBy(series => series)
                .FirstOrDefault(named => named.Value > 1) is
            { Value: > 1 } twice
        )
            throw new RefusalException(
                "target.repeated",
                $"{twice.Key} is a target twice.",
                "For a second transform, make a second experiment.",
                PlaceOf("target")
            );

        var zone = everything.ZoneOf(Dataset);
        if (FirstVintage(everything) is not { } first)
            return;
        if (Origins.End(zone) < first || Hindsight?.In(zone) < first)
        {
            var (what, place) =
                Origins.End(zone) < first
                    ? ("The origins end", Origins.Place)
                    : ("The date of hindsight lies", PlaceOf("hindsight"));
            throw new RefusalException(
                "origins.too_early",
                $"{what} before the archive's first vintage, of {Moment.Describing(first, zone)}.",
                "Choose later dates, import earlier vintages, or import with --delay for a pseudo-real-time run.",
                place
            );
        }
    }

    /// <summary>
    /// A registered name may gain models, analyses, targets, horizons and origins. What it has must stay as it is, since its records stand for good.
    /// </summary>
    /// <param name="replaceable">Models that may be changed or removed all the same.</param>
    /// <exception cref="RefusalException">Something was changed or removed.</exception>
    public void CheckExtends(Experiment registered, IReadOnlyCollection<string>? replaceable = null)
    {
        foreach (var old in registered.Specs.ExceptBy(replaceable ?? [], spec => spec.Name))
        {
            var spec = Specs.FirstOrDefault(candidate => candidate.Name == old.Name)
                ?? throw Changed($"lists '{old.Name}', and this file does not", "Put it back", PlaceOf("name"));
            var was = Describe(old);
            var now = Describe(spec);
            if (!was.SequenceEqual(now))
            {
                throw Changed(
                    $"has '{old.Name}' with {Listed(was.Except(now))}, and this file has {Listed(now.Except(was))}",
                    "Undo that and list the new settings under another model name",
                    spec.Place
                );
            }
        }
        foreach (var old in registered.Targets)
        {
            var target = Targets.FirstOrDefault(candidate => Bare(candidate) == Bare(old))
                ?? throw Changed(
                    $"forecasts {old.Name.Text}, and this file does not",
                    "Put it back",
                    PlaceOf("target")
                );
            if (target.Transform != old.Transform)
                throw Changed(
                    $"forecasts {old.Name.Text} with transform = \"{old.Transform}\", and this file has \"{target.Transform}\"",
                    "Undo that",
                    PlaceOf("transform")
                );
        }

        string Bare(TargetSpec target) =>
            target.Name.Text.StartsWith($"{Dataset}/", StringComparison.Ordinal)
                ? target.Name.Text[(Dataset.Length + 1)..]
                : target.Name.Text;
        static string[] Describe(Spec spec) =>
            [$"kind = {Setting.Format(spec.Method.Kind)}", $"seed = {spec.Seed}", .. spec.Determinants];
        static string Listed(IEnumerable<string> lines) => lines.Any() ? string.Join(", ", lines) : "the default";
    }

    /// <summary>
    /// When the first of its targets, or the last of the series that an analysis needs, was first published. Earlier origins are owed nothing.
    /// </summary>
    public Instant? FirstVintage(InformationSet everything) =>
        Analyses
            .Select(analysis => FirstVintage(everything, analysis))
            .Concat(Targets.Select(target => FirstVintage(everything, target.Name)))
            .Min();

    public Instant? FirstVintage(InformationSet everything, AnalysisSpec analysis) =>
        analysis.Series.Select(name => FirstVintage(everything, name)).ToList() is var firsts && firsts.Contains(null)
            ? null
            : firsts.Max();

    private Instant? FirstVintage(InformationSet everything, SeriesName name) =>
        everything
            .Match(name.Text, Dataset)
            .Min(series => everything.Releases(series).Select(release => (Instant?)release.Published).FirstOrDefault());

    private RefusalException Changed(string difference, string mend, string? place) =>
        new(
            "experiment.changed",
            $"The registered experiment '{Name}' {difference}.",
            $"{mend}, or give the experiment a new name.",
            place
        );
}
