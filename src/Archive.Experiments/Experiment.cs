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
    /// <summary>Follows the kind in the provenance of every record made with <see cref="Hindsight"/>.</summary>
    public const string HindsightMark = "+hindsight";

    public required ExperimentSource Source { get; init; }

    /// <summary>The version of the arithmetic that its models share.</summary>
    public required int Engine { get; init; }

    public Arithmetic Arithmetic =>
        new(Engine, [.. Specs.Select(spec => new NamedRevision(spec.Name, spec.Method.Revision))]);

    /// <summary>The later date whose data stand in for each origin's. Null for a real-time experiment.</summary>
    public Moment? Hindsight { get; init; }

    /// <summary>
    /// Set only by a local run whose user allowed programs. Without it, local-only models are owed nothing.
    /// </summary>
    public ProgramRunner? Programs { get; init; }

    /// <summary>The file and line of a key at the top of the file.</summary>
    public required Func<string, string?> PlaceOf { get; init; }

    /// <summary>Every dataset that it may read. A series' name may hold a slash, so some may not exist.</summary>
    public IReadOnlyList<string> Datasets =>
        [.. SeriesNames.Select(DatasetPrefix).OfType<string>().Prepend(Dataset).Distinct()];

    public IReadOnlyList<string> ModelNames => [.. Models.Select(model => model.Name)];

    /// <summary>True where some model waits for others' records, so that the work takes more than one round.</summary>
    public bool HasDependentWork => Models.Any(model => model.Dependencies.Count > 0);

    public bool HasLocalOnlyModels => LocalOnlyModelNames.Any();

    /// <summary>The models that run a user's program.</summary>
    public IEnumerable<string> LocalOnlyModelNames =>
        Models.Where(model => model.Forecaster.IsLocalOnly).Select(model => model.Name);

    public IEnumerable<Spec> Specs => Models.Concat<Spec>(Analyses);

    public IEnumerable<SeriesName> SeriesNames =>
        Targets
            .Select(target => target.Name)
            .Concat(Specs.SelectMany(spec => spec.SeriesNames))
            .DistinctBy(name => name.Text);

    /// <summary>The targets that the archive has, with patterns expanded.</summary>
    public IReadOnlyList<Target> TargetsIn(InformationSet known) =>
        [.. MatchTargets(known).DistinctBy(target => target.Series)];

    /// <summary>Every series that the file names or matches.</summary>
    public IEnumerable<SeriesId> InputsIn(InformationSet known) =>
        SeriesNames.SelectMany(name => known.Match(name.Text, Dataset)).Distinct();

    /// <summary>All that a model may see at an origin.</summary>
    public KnownData DataAt(InformationSet everything, Instant origin)
    {
        var known = everything.AsOf(origin);
        var hindsight = Hindsight is { } later ? everything.AsOf(later, Dataset) : null;
        return new KnownData(known, Dataset, hindsight, Engine);
    }

    public SeriesName? FirstUnknownSeries(InformationSet everything) =>
        SeriesNames.FirstOrDefault(name => everything.Match(name.Text, Dataset).Count == 0);

    /// <summary>A warning where the file asks for origins that precede the data; otherwise null.</summary>
    public string? LateStartWarning(InformationSet everything)
    {
        var zone = everything.ZoneOf(Dataset);
        if (FirstVintage(everything) is not { } first)
            return null;

        if (!Origins.HasAnyBefore(first, zone))
            return null;

        return $"The origins before the first vintage, of {Moment.Describing(first, zone)}, are owed nothing. "
            + "Import earlier vintages, or simulate them with --delay.";
    }

    /// <exception cref="RefusalException">
    /// It names data that the archive lacks, or its origins end before the data begin.
    /// </exception>
    public void Check(InformationSet everything)
    {
        CheckDatasetExists(everything);
        if (FirstUnknownSeries(everything) is { } unknown)
            throw Core.SeriesNames.Unknown(unknown.Text, Dataset, everything.Series(), unknown.Place);

        CheckTargetsAreDistinct(everything);
        CheckDatesReachData(everything);
    }

    /// <inheritdoc cref="ExtensionCheck.Run"/>
    public void CheckExtends(Experiment registered, IReadOnlyCollection<string>? replaceable = null) =>
        new ExtensionCheck(this, registered).Run(replaceable ?? []);

    /// <summary>
    /// When the first of its targets, or the last of the series that an analysis needs, was first published. Earlier
    /// origins are owed nothing.
    /// </summary>
    public Instant? FirstVintage(InformationSet everything)
    {
        var ofAnalyses = Analyses.Select(analysis => FirstVintage(everything, analysis));
        var ofTargets = Targets.Select(target => FirstVintage(everything, target.Name));
        return ofAnalyses.Concat(ofTargets).Min();
    }

    public Instant? FirstVintage(InformationSet everything, AnalysisSpec analysis)
    {
        var firsts = analysis.Series.Select(name => FirstVintage(everything, name)).ToList();
        return firsts.Contains(null) ? null : firsts.Max();
    }

    private Instant? FirstVintage(InformationSet everything, SeriesName name)
    {
        return everything.Match(name.Text, Dataset).Min(FirstRelease);

        Instant? FirstRelease(SeriesId series) =>
            everything.Releases(series).Select(release => (Instant?)release.Published).FirstOrDefault();
    }

    private static string? DatasetPrefix(SeriesName name)
    {
        var parts = name.Text.Split('/', 2);
        var hasPrefix = parts.Length == 2 && Names.CheckLabel(parts[0], "a dataset") is null;
        return hasPrefix ? parts[0] : null;
    }

    private IEnumerable<Target> MatchTargets(InformationSet known) =>
        from target in Targets
        from series in known.Match(target.Name.Text, Dataset)
        select new Target(series, target.Transform);

    private void CheckDatasetExists(InformationSet everything)
    {
        if (everything.Datasets.Contains(Dataset))
            return;

        var mend = Spelling.Nearest(Dataset, everything.Datasets) is { } near
            ? $"Did you mean '{near}'?"
            : "'archive series' lists what there is; load more with 'archive import FILE --dataset NAME'.";
        throw new RefusalException(
            "dataset.unknown",
            $"The archive has no dataset '{Dataset}'.",
            mend,
            PlaceOf("dataset")
        );
    }

    private void CheckTargetsAreDistinct(InformationSet everything)
    {
        foreach (var (series, count) in MatchTargets(everything).CountBy(target => target.Series))
        {
            if (count > 1)
            {
                throw new RefusalException(
                    "target.repeated",
                    $"{series} is a target twice.",
                    "For a second transform, make a second experiment.",
                    PlaceOf("target")
                );
            }
        }
    }

    private void CheckDatesReachData(InformationSet everything)
    {
        var zone = everything.ZoneOf(Dataset);
        if (FirstVintage(everything) is not { } first)
            return;

        if (Origins.End(zone) < first)
            throw TooEarly("The origins end", Origins.Place);

        if (Hindsight?.In(zone) < first)
            throw TooEarly("The date of hindsight lies", PlaceOf("hindsight"));

        RefusalException TooEarly(string subject, string? place) =>
            new(
                "origins.too_early",
                $"{subject} before the archive's first vintage, of {Moment.Describing(first, zone)}.",
                "Choose later dates, import earlier vintages, or import with --delay for a pseudo-real-time run.",
                place
            );
    }
}
