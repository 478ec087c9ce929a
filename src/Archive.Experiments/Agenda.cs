using Archive.Core;
using Archive.Experiments.Definition;
using Archive.Experiments.Samples;
using NodaTime;

namespace Archive.Experiments;

/// <summary>A forecast that a model owes at some origin.</summary>
internal sealed record ForecastQuestion(ModelSpec Model, Target Target, TimePeriod Period, int Horizon);

/// <summary>
/// What an experiment still owes, as the ledger stood at one position. The planner and the workers both ask this, so
/// they cannot disagree.
/// </summary>
internal sealed class Agenda(
    Experiment experiment,
    InformationSet everything,
    RecordBook book,
    ParkedWork? parked = null
)
{
    private readonly DateTimeZone _zone = everything.ZoneOf(experiment.Dataset);
    private readonly (Target Target, Instant[] Releases)[] _targets =
    [
        .. experiment.TargetsIn(everything).Select(target => (target, ReleaseTimes(everything, target))),
    ];

    private readonly Dictionary<(Target, Instant), TargetEdge?> _edges = [];
    private readonly Dictionary<string, Instant?> _analysisStarts = [];

    public IReadOnlyList<Instant> OriginsUpTo(Instant latest)
    {
        var end = experiment.Hindsight is { } later ? Instant.Min(latest, later.In(_zone)) : latest;
        if (experiment.FirstVintage(everything) is not { } first)
            return [];

        return experiment.Origins.Between(first, end, _zone, InputReleaseTimes);
    }

    /// <summary>The questions with no record yet, whether or not they can be answered now.</summary>
    public List<ForecastQuestion> OpenQuestions(Instant origin)
    {
        var answered = book.Forecasts(origin, everything.Position)
            .Select(record => (record.Event.Model, record.Event.Target, record.Event.Period))
            .ToHashSet();

        var open = new List<ForecastQuestion>();
        foreach (var (target, releases) in _targets)
        {
            var edge = EdgeAt(origin, target, releases);
            if (edge is null)
                continue;

            var present = edge.Grid.Holding(origin.InZone(_zone).Date);
            var targetName = target.Series.ToString();
            foreach (var horizon in experiment.Horizons)
            {
                var period = edge.Grid.Plus(present, horizon);
                if (!edge.Awaits(period))
                    continue;

                foreach (var model in experiment.Models)
                {
                    if (!answered.Contains((model.Name, targetName, period)))
                        open.Add(new ForecastQuestion(model, target, period, horizon));
                }
            }
        }

        return open;
    }

    /// <param name="unfinished">The models with an open question at this origin or an earlier one.</param>
    public bool IsReady(ForecastQuestion question, Instant origin, IReadOnlySet<string> unfinished)
    {
        var model = question.Model;
        if (IsParked(origin, model.Name))
            return false;

        if (model.Forecaster.IsLocalOnly && experiment.Programs is null)
            return false;

        return !model.Dependencies.Any(dependency => unfinished.Contains(dependency.Name));
    }

    public List<ForecastQuestion> ReadyQuestions(Instant origin)
    {
        var open = OpenQuestions(origin);
        var unfinished = open.Select(question => question.Model.Name).ToHashSet();

        // Going through the earlier origins is slow, and matters only to a model that is built on others.
        if (open.Exists(question => question.Model.Dependencies.Count > 0 && IsReady(question, origin, unfinished)))
            unfinished.UnionWith(OriginsUpTo(origin).SelectMany(OpenQuestions).Select(question => question.Model.Name));

        return open.FindAll(question => IsReady(question, origin, unfinished));
    }

    public List<AnalysisSpec> OpenAnalyses(Instant origin)
    {
        if (experiment.Analyses.Count == 0)
            return [];

        var done = book.Analyses(origin, everything.Position).Select(record => record.Event.Name).ToHashSet();
        return [.. experiment.Analyses.Where(IsOpen)];

        bool IsOpen(AnalysisSpec analysis) =>
            !done.Contains(analysis.Name) && StartOf(analysis) <= origin && !IsParked(origin, analysis.Name);
    }

    private static Instant[] ReleaseTimes(InformationSet everything, Target target) =>
        [.. everything.Releases(target.Series).Select(release => release.Published).Distinct()];

    private bool IsParked(Instant origin, string name) => parked is not null && parked.Holds(origin, name);

    private Instant? StartOf(AnalysisSpec analysis)
    {
        if (_analysisStarts.TryGetValue(analysis.Name, out var start))
            return start;

        start = experiment.FirstVintage(everything, analysis);
        _analysisStarts[analysis.Name] = start;
        return start;
    }

    private IEnumerable<Instant> InputReleaseTimes() =>
        experiment.InputsIn(everything).SelectMany(everything.Releases).Select(release => release.Published);

    /// <summary>Worked out once for all the origins between two releases. Null before the first.</summary>
    private TargetEdge? EdgeAt(Instant origin, Target target, Instant[] releases)
    {
        var found = Array.BinarySearch(releases, origin);
        var latest = found >= 0 ? found : ~found - 1;
        if (latest < 0)
            return null;

        var published = releases[latest];
        if (_edges.TryGetValue((target, published), out var edge))
            return edge;

        var history = target.Read(everything.AsOf(published));
        edge = history is null ? null : new TargetEdge(PeriodGrid.Of(history), history.LastWithValue);
        _edges[(target, published)] = edge;
        return edge;
    }

    /// <summary>A target's calendar, and its newest period with a value.</summary>
    private sealed record TargetEdge(PeriodGrid Grid, TimePeriod? Newest)
    {
        public bool Awaits(TimePeriod period) => Newest is null || period > Newest;
    }
}
