using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Analyses;
using Archive.Experiments.Analyses.RealTime;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Definition;
using Archive.Experiments.Inputs;
using Archive.Experiments.Preparation;
using Archive.Experiments.Settings;
using Archive.Queries;
using NodaTime;

namespace Archive.Experiments;

/// <summary>Runs analyses without recording them: at one moment, or at every origin.</summary>
/// <param name="Dataset">Where bare names are looked for; null for everywhere.</param>
internal sealed record Analyser(
    IReadOnlyList<AnalysisSpec> Specs,
    string? Dataset,
    Origins Origins,
    Moment? Hindsight = null
)
{
    public int Engine { get; init; } = Arithmetic.NewestEngine;

    /// <summary>The names and patterns of all that the analyses may read.</summary>
    public IReadOnlyList<string> NamesToLoad => [.. Specs.SelectMany(NamesReadBy).Distinct()];

    /// <summary>
    /// One analysis as a command line gives it. Each preparation step is its kind and settings, typed in the same way.
    /// </summary>
    public static Analyser Of(
        string kind,
        IEnumerable<string> series,
        IReadOnlyDictionary<string, string> settings,
        IEnumerable<IReadOnlyDictionary<string, string>> steps,
        string? dataset = null
    )
    {
        var analysis = AnalysisRegistry.All.Find(kind);
        var values = analysis.Read(settings.Where(setting => setting.Key != SpecReader.Seed.Name));
        var section = Section.FromCommandLine(settings);
        var seed = new SettingValues([SpecReader.Seed], section).Get(SpecReader.Seed);
        var stepNodes = steps.Select(step => new Node(Section.FromCommandLine(step), null)).ToArray();
        section.Entries[Recipe.Key] = new Node(stepNodes, null);

        var names = series.Select(name => new SeriesName(name, null)).ToList();
        var spec = new AnalysisSpec(kind, analysis, values, names, new Recipe(section), seed, Place: null)
        {
            Context = [],
            Engine = Arithmetic.NewestEngine,
        };
        return new([spec], dataset, new Origins(section));
    }

    /// <param name="name">One of the file's analyses; null for all.</param>
    public static Analyser Of(Experiment file, string? name)
    {
        var specs = Pick(file.Analyses, spec => spec.Name, name, file.Name);
        return new(specs, file.Dataset, file.Origins, file.Hindsight) { Engine = file.Engine };
    }

    /// <summary>Those of an experiment's analyses that have the name, or all without one.</summary>
    public static IReadOnlyList<T> Pick<T>(
        IReadOnlyList<T> all,
        Func<T, string> nameOf,
        string? name,
        string experiment
    )
    {
        if (all.Count == 0)
        {
            throw new RefusalException(
                "analysis.none",
                $"'{experiment}' has no analysis.",
                "Add an [[analysis]] table to its file, and run it."
            );
        }

        if (name is null)
            return all;

        var picked = all.Where(analysis => nameOf(analysis) == name).ToList();
        if (picked.Count == 0)
        {
            throw new RefusalException(
                "analysis.unknown",
                $"'{experiment}' has no analysis '{name}'.",
                Spelling.Suggest(name, all.Select(nameOf).Distinct())
            );
        }

        return picked;
    }

    /// <summary>One report as it is; of several, all their tables, each named after its analysis.</summary>
    public static Report Join(IReadOnlyList<(string Name, Report Report)> reports)
    {
        if (reports.Count == 1)
            return reports[0].Report;

        var tables = new List<Table>();
        foreach (var (analysis, report) in reports)
        {
            foreach (var table in report.Tables)
            {
                var name = $"{analysis}.{table.Name}";
                tables.Add(table with { Name = name, Title = $"[{name}] {table.Title}" });
            }
        }

        return new(tables);
    }

    /// <summary>The report with more notes on its first table, which is the one that a pipe gets.</summary>
    public static Report WithNotes(Report report, IEnumerable<Sentence> notes)
    {
        var first = report.Tables[0];
        var noted = first with { Notes = [.. first.Notes, .. notes] };
        return new([noted, .. report.Tables.Skip(1)]);
    }

    /// <summary>The tables as they could have been printed at that moment; without one, from all the data.</summary>
    public Report RunAsOf(InformationSet everything, Moment? asOf, int threads)
    {
        var reports = new List<(string, Report)>();
        foreach (var spec in Specs)
        {
            var series = ResolveSeries(everything, spec, asOf);
            var known = everything.Known(asOf, series[0]);
            var report = Run(spec, everything, known, threads);
            reports.Add((spec.Name, WithNotes(report, BasisNotes.For(known, series))));
        }

        return Join(reports);
    }

    /// <summary>How the results changed over the origins from one moment to another.</summary>
    /// <param name="progress">Told the origins done, and the origins in all.</param>
    public Report RunAcrossOrigins(
        InformationSet everything,
        Moment? since,
        Moment? asOf,
        int threads,
        Action<long, long>? progress = null
    )
    {
        var reports = new List<(string, Report)>();
        foreach (var spec in Specs)
        {
            var series = ResolveSeries(everything, spec, asOf);
            var known = everything.Known(asOf, series[0]);
            var zone = everything.ZoneOf(series[0].Dataset);
            var origins = OriginsOf(spec, known, since, zone);
            var history = RunAtEach(origins, zone, threads, progress, RunAt);
            reports.Add((spec.Name, WithNotes(history.Report(), BasisNotes.For(known, series))));

            Report RunAt(Instant origin) => Run(spec, everything, known.AsOf(origin), threads: 1);
        }

        return Join(reports);
    }

    private static IEnumerable<string> NamesReadBy(AnalysisSpec spec)
    {
        var names = spec.SeriesNames.Select(name => name.Text);
        return spec.Analysis is SeriesAnalysis { ReadsUnnamedSeries: true } ? names.Append("*") : names;
    }

    /// <summary>Works in batches, so that only a few origins' reports are held at a time.</summary>
    private static AnalysisHistory RunAtEach(
        IReadOnlyList<Instant> origins,
        DateTimeZone zone,
        int threads,
        Action<long, long>? progress,
        Func<Instant, Report> runAt
    )
    {
        var history = new AnalysisHistory();
        var done = 0;
        foreach (var batch in origins.Chunk(4 * threads))
        {
            var results = new (Report? Report, string? Failure)[batch.Length];
            Parallelism.For(batch.Length, threads, index =>
                results[index] = EstimationFailures.Try(() => runAt(batch[index]))
            );
            foreach (var (origin, result) in batch.Zip(results))
                history.Add(Moment.Describing(origin, zone), result.Report ?? new([]), result.Failure);

            done += batch.Length;
            progress?.Invoke(done, origins.Count);
        }

        return history;
    }

    /// <summary>From when every name analysed has a vintage, to the newest release of any input.</summary>
    private IReadOnlyList<Instant> OriginsOf(AnalysisSpec spec, InformationSet known, Moment? since, DateTimeZone zone)
    {
        var first = spec.Series.Max(name => ReleaseTimes(known, [name]).DefaultIfEmpty().Min());
        var start = Instant.Max(first, since?.In(zone) ?? first);
        var releases = ReleaseTimes(known, spec.SeriesNames);
        return Origins.Between(start, releases.Max(), zone, () => releases);
    }

    private Instant[] ReleaseTimes(InformationSet known, IEnumerable<SeriesName> names)
    {
        var series = names.SelectMany(name => known.Match(name.Text, Dataset)).Distinct();
        return [.. series.SelectMany(known.Releases).Select(release => release.Published)];
    }

    private Report Run(AnalysisSpec spec, InformationSet everything, InformationSet known, int threads)
    {
        var hindsight = Hindsight is { } later ? everything.AsOf(later, Dataset!) : null;
        return spec.Run(new KnownData(known, Dataset, hindsight, Engine), threads);
    }

    /// <summary>
    /// The series analysed. Every name must be in the archive, and each of those analysed must have begun by then.
    /// </summary>
    private IReadOnlyList<SeriesId> ResolveSeries(InformationSet everything, AnalysisSpec spec, Moment? asOf)
    {
        // Refuses an unknown name, also in the settings and the preparation steps.
        SeriesSelection.Of(everything, [.. spec.SeriesNames.Select(name => name.Text)], Dataset);

        foreach (var name in spec.Series)
        {
            var matches = SeriesSelection.Of(everything, [name.Text], Dataset);
            var hasBegun = matches.Any(series => everything.Known(asOf, series).FrequencyOf(series) is not null);
            if (!hasBegun)
                throw SeriesSelection.TooEarly(everything, matches, asOf);
        }

        return SeriesSelection.Of(everything, [.. spec.Series.Select(name => name.Text)], Dataset);
    }
}
