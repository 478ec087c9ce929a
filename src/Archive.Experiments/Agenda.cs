using Archive.Core;
using Archive.Experiments.Definition;
using Archive.Experiments.Samples;
using NodaTime;

namespace Archive.Experiments;

/// <summary>A forecast that a model owes at some origin.</summary>
internal sealed record ForecastQuestion(ModelSpec Model, Target Target, TimePeriod Period, int Horizon);

/// <summary>What an experiment still owes, as the ledger stood at one position. The planner and the workers both ask this, so they cannot disagree.</summary>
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
        .. experiment
            .TargetsIn(everything)
            .Select(target =>
                (target, everything.Releases(target.Series).Select(release => release.Published).Distinct().ToArray())
            ),
    ];

    private readonly Dictionary<(Target, Instant), (PeriodGrid Grid, TimePeriod? Newest)?> _edges = [];
    private readonly Dictionary<string, Instant?> _analysisStarts = [];

    public IReadOnlyList<Instant> OriginsUpTo(Instant latest)
    {
        var end = experiment.Hindsight is { } later ? Instant.Min(latest, later.In(_zone)) : latest;
        return experiment.FirstVintage(everything) is { } first
            ? experiment.Origins.Between(first, end, _zone, PublicationTimes)
            : [];
    }

    /// <summary>The questions with no record yet, whether or not they can be answered now.</summary>
    public List<ForecastQuestion> Open(Instant origin)
    {
        var answered = book.Forecasts(origin, everything.Position)
            .Select(record => (record.Event.Model, record.Event.Target, record.Event.Period))
            .ToHashSet();
        var open = new List<ForecastQuestion>();
        foreach (var (target, releases) in _targets)
        {
            if (Edge(target, releases, origin) is not var (grid, newest))
                continue;
            var present = grid.Holding(origin.InZone(_zone).Date);
            var name = target.Series.ToString();
            foreach (var horizon in experiment.Horizons)
            {
                var period = grid.Plus(present, horizon);
                if (newest is null || period > newest)
                    open.AddRange(
                        experiment
                            .Models.Where(model => !answered.Contains((model.Name, name, period)))
                            .Select(model => new ForecastQuestion(model, target, period, horizon))
                    );
            }
        }
        return open;
    }

    /// <param name="unfinished">The models with an open question at this origin or an earlier one.</param>
    public bool IsReady(ForecastQuestion question, Instant origin, IReadOnlySet<string> unfinished) =>
        !IsParked(origin, question.Model.Name)
        && (experiment.Programs is not null || !question.Model.Forecaster.IsLocalOnly)
        && !question.Model.Dependencies.Any(model => unfinished.Contains(model.Name));

    public List<ForecastQuestion> Ready(Instant origin)
    {
        var open = Open(origin);
        var unfinished = open.Select(question => question.Model.Name).ToHashSet();
        if (open.Exists(question => question.Model.Dependencies.Count > 0 && IsReady(question, origin, unfinished)))
            unfinished.UnionWith(OriginsUpTo(origin).SelectMany(Open).Select(question => question.Model.Name));
        return open.FindAll(question => IsReady(question, origin, unfinished));
    }

    public List<AnalysisSpec> OpenAnalyses(Instant origin)
    {
        if (experiment.Analyses.Count == 0)
            return [];
        var done = book.Analyses(origin, everything.Position).Select(record => record.Event.Name).ToHashSet();
        return
        [
            .. experiment.Analyses.Where(analysis =>
                !done.Contains(analysis.Name) && StartOf(analysis) <= origin && !IsParked(origin, analysis.Name)
            ),
        ];
    }

    private bool IsParked(Instant origin, string name) => parked is not null && parked.Holds(origin, name);

    private Instant? StartOf(AnalysisSpec analysis) =>
        _analysisStarts.TryGetValue(analysis.Name, out var start)
            ? start
            : _analysisStarts[analysis.Name] = experiment.FirstVintage(everything, analysis);

    private IEnumerable<Instant> PublicationTimes() =>
        experiment.InputsIn(everything).SelectMany(everything.Releases).Select(release => release.Published);

    /// <summary>The target's calendar and newest period, worked out once for all the origins between two of its releases. Null before the first.</summary>
    private (PeriodGrid Grid, TimePeriod? Newest)? Edge(Target target, Instant[] releases, Instant origin)
    {
        var at = Array.BinarySearch(releases, origin) is var found && found >= 0 ? found : ~found - 1;
        if (at < 0)
            return null;
        if (!_edges.TryGetValue((target, releases[at]), out var edge))
            _edges[(target, releases[at])] = edge = target.Read(everything.AsOf(releases[at])) is { } history
                ? (PeriodGrid.Of(history), history.LastWithValue)
                : null;
        return edge;
    }
}
