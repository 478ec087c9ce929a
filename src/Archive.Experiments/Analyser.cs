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
    public IReadOnlyList<string> NamesToLoad =>
        [
            .. Specs
                .SelectMany(spec =>
                    spec.SeriesNames.Select(name => name.Text)
                        .Concat(spec.Analysis is SeriesAnalysis { ReadsUnnamedSeries: true } ? ["*"] : [])
                )
                .Distinct(),
        ];

    /// <summary>One analysis as a command line gives it. Each preparation step is its kind and settings, typed in the same way.</summary>
    public static Analyser Of(
        string kind,
        IEnumerable<string> series,
        IReadOnlyDictionary<string, string> settings,
        IEnumerable<IReadOnlyDictionary<string, string>> steps,
        string? dataset = null
    )
    {
        var analysis = AnalysisRegistry.All.Find(kind);
        var typed = Typed(settings);
        var values = analysis.Read(settings.Where(setting => setting.Key != SpecReader.Seed.Name));
        var seed = new SettingValues([SpecReader.Seed], typed).Get(SpecReader.Seed);
        typed.Entries[Recipe.Key] = new Node(steps.Select(step => new Node(Typed(step), null)).ToArray(), null);
        return new(
            [
                new(
                    kind,
                    analysis,
                    values,
                    [.. series.Select(name => new SeriesName(name, null))],
                    new Recipe(typed),
                    seed,
                    null
                )
                {
                    Context = [],
                    Engine = Arithmetic.NewestEngine,
                },
            ],
            dataset,
            new Origins(typed)
        );
    }

    /// <param name="name">One of the file's analyses; null for all.</param>
    public static Analyser Of(Experiment file, string? name) =>
        new([.. Pick(file.Analyses, spec => spec.Name, name, file.Name)], file.Dataset, file.Origins, file.Hindsight)
        {
            Engine = file.Engine,
        };

    /// <summary>Those of an experiment's analyses that have the name, or all without one.</summary>
    public static IReadOnlyList<T> Pick<T>(
        IReadOnlyList<T> all,
        Func<T, string> nameOf,
        string? name,
        string experiment
    ) =>
        all.Count == 0
            ? throw new RefusalException(
                "analysis.none",
                $"'{experiment}' has no analysis.",
                "Add an [[analysis]] table to its file, and run it."
            )
        : all.Where(one => name is null || nameOf(one) == name).ToArray() is { Length: > 0 } picked ? picked
        : throw new RefusalException(
            "analysis.unknown",
            $"'{experiment}' has no analysis '{name}'.",
            Spelling.Suggest(name!, all.Select(nameOf).Distinct())
        );

    /// <summary>One report as it is; of several, all their tables, each named after its analysis.</summary>
    public static Report Join(IReadOnlyList<(string Name, Report Report)> reports) =>
        reports is [var only]
            ? only.Report
            : new([
                .. reports.SelectMany(one =>
                    one.Report.Tables.Select(table =>
                        table with
                        {
                            Name = $"{one.Name}.{table.Name}",
                            Title = $"[{one.Name}.{table.Name}] {table.Title}",
                        }
                    )
                ),
            ]);

    /// <summary>The report with more notes on its first table, which is the one that a pipe gets.</summary>
    public static Report Noted(Report report, IEnumerable<string> notes) =>
        new([report.Tables[0] with { Notes = [.. report.Tables[0].Notes, .. notes] }, .. report.Tables.Skip(1)]);

    /// <summary>The tables as they could have been printed at that moment; without one, from all that is known.</summary>
    public Report At(InformationSet everything, Moment? asOf, int threads) =>
        Join([
            .. Specs.Select(spec =>
            {
                var series = Check(everything, spec, asOf);
                var known = everything.Known(asOf, series[0]);
                return (spec.Name, Noted(Run(spec, everything, known, threads), BasisNotes.For(known, series)));
            }),
        ]);

    /// <summary>How the results changed over the origins from one moment to another.</summary>
    /// <param name="progress">Told the origins done, and the origins in all.</param>
    public Report Across(
        InformationSet everything,
        Moment? since,
        Moment? asOf,
        int threads,
        Action<long, long>? progress = null
    ) =>
        Join([
            .. Specs.Select(spec =>
            {
                var series = Check(everything, spec, asOf);
                var known = everything.Known(asOf, series[0]);
                var zone = everything.ZoneOf(series[0].Dataset);
                Instant[] Releases(IEnumerable<SeriesId> of) =>
                    [.. of.SelectMany(known.Releases).Select(release => release.Published)];
                var first = spec.Series.Max(name => Releases(known.Match(name.Text, Dataset)).DefaultIfEmpty().Min());
                var releases = Releases(
                    spec.SeriesNames.SelectMany(name => known.Match(name.Text, Dataset)).Distinct()
                );
                var origins = Origins.Between(Instant.Max(first, since?.In(zone) ?? first), releases.Max(), zone, () =>
                    releases
                );

                var history = new AnalysisHistory();
                var done = 0;
                foreach (var batch in origins.Chunk(4 * threads))
                {
                    var results = new (Report? Report, string? Failure)[batch.Length];
                    Parallelism.For(batch.Length, threads, at =>
                        results[at] = Failures.Try(() => Run(spec, everything, known.AsOf(batch[at]), threads: 1))
                    );
                    foreach (var (origin, result) in batch.Zip(results))
                        history.Add(Moment.Describing(origin, zone), result.Report ?? new([]), result.Failure);
                    progress?.Invoke(done += batch.Length, origins.Count);
                }
                return (spec.Name, Noted(history.Report(), BasisNotes.For(known, series)));
            }),
        ]);

    private static Section Typed(IReadOnlyDictionary<string, string> settings)
    {
        var section = new Section(null);
        foreach (var (key, text) in settings)
            section.Entries[key] = new Node(text, null);
        return section;
    }

    private Report Run(AnalysisSpec spec, InformationSet everything, InformationSet known, int threads)
    {
        var data = new KnownData(
            known,
            Dataset,
            Hindsight is { } later ? everything.AsOf(later, Dataset!) : null,
            Engine
        );
        return spec.Analysis.Run(
            new(spec.Settings, data.Match(spec.Series.Select(name => name.Text)), data, spec.Recipe, spec.Seed, threads)
        );
    }

    /// <summary>The series analysed. Every name must be in the archive, and each of those analysed must have begun by then.</summary>
    private IReadOnlyList<SeriesId> Check(InformationSet everything, AnalysisSpec spec, Moment? asOf)
    {
        SeriesSelection.Of(everything, [.. spec.SeriesNames.Select(name => name.Text)], Dataset);
        foreach (var named in spec.Series.Select(name => SeriesSelection.Of(everything, [name.Text], Dataset)))
        {
            if (named.All(series => everything.Known(asOf, series).FrequencyOf(series) is null))
                throw SeriesSelection.TooEarly(everything, named, asOf);
        }
        return SeriesSelection.Of(everything, [.. spec.Series.Select(name => name.Text)], Dataset);
    }
}
