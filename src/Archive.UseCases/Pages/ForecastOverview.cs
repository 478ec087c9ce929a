using Archive.Core;
using Archive.Experiments.Contracts;
using Archive.Experiments.Scoring;
using Archive.Queries;
using Archive.UseCases.Forecasts;

namespace Archive.UseCases.Pages;

/// <summary>An experiment's scores, and the forecasts of the one quantity that is drawn.</summary>
internal sealed class ForecastOverview
{
    private readonly ExperimentRecords _records;

    /// <param name="all">By origin. At least one has a value.</param>
    internal ForecastOverview(ExperimentRecords records, ForecastRecorded[] all, ExperimentChoice choice)
    {
        _records = records;
        Benchmark = choice.Benchmark;

        var byQuantity = all.Where(forecast => forecast.Result.Failure is null).GroupBy(Quantity.Of).ToList();
        Targets = [.. byQuantity.Select(group => group.Key.ToString())];
        Target = Spelling.OneOf(choice.Target ?? Targets[0], Targets, "target");
        var drawn = byQuantity.First(group => group.Key.ToString() == Target);
        TargetSeries = drawn.Key.Target;
        Transform = drawn.Key.Transform;
        Metadata = records.Data.Match(TargetSeries) is [var series] ? records.Data.MetadataOf(series) : Metadata.None;
        Notes = drawn.Any(forecast => forecast.Provenance.Basis == Basis.Simulated) ? [BasisNotes.PseudoRealTime] : [];

        var recorded = all.Select(forecast => forecast.Model).Distinct().ToList();
        var listed = records.Experiment?.ModelNames ?? [];
        Models = [.. listed.Intersect(recorded).Union(recorded)];
        Model = choice.Model is null ? MostInformativeModel(drawn) : Spelling.OneOf(choice.Model, Models, "model");
        NewestOfModel = drawn
            .Where(forecast => forecast.Model == Model && !forecast.Provenance.IsSubmitted)
            .MaxBy(forecast => (forecast.Origin, -forecast.Horizon));

        var truth = choice.Truth ?? "first";
        var outcomes = Outcomes.For(records.Data, drawn.Key, ReleaseChoice.Parse(truth));
        History = new(records, [.. drawn], Models, outcomes);

        var curves = new ErrorCurves([.. drawn], drawn.Key, outcomes);
        ErrorsByDays = curves.ByDays(Evaluate(truth, byDays: true));
        var evaluation = Evaluate(truth, byDays: false);
        ErrorsByHorizon = curves.ByHorizon(evaluation);
        Scores = Scoreboard.Of(truth, evaluation);
    }

    /// <summary>Each series with its transform, as <c>evaluate</c> names them.</summary>
    public IReadOnlyList<string> Targets { get; }

    /// <summary>Of <see cref="Targets"/>, the one that is drawn.</summary>
    public string Target { get; }

    public string TargetSeries { get; }

    public string Transform { get; }

    /// <summary>The target's.</summary>
    public Metadata Metadata { get; }

    public IReadOnlyList<Sentence> Notes { get; }

    /// <summary>In the order of the file, and then of their first forecasts.</summary>
    public IReadOnlyList<string> Models { get; }

    /// <summary>The one that is explained.</summary>
    public string Model { get; }

    /// <summary>Null for the first model.</summary>
    public string? Benchmark { get; }

    /// <summary>Null where all of that model's forecasts were submitted.</summary>
    public ForecastRecorded? NewestOfModel { get; }

    public ForecastHistory History { get; }

    public Scoreboard Scores { get; }

    public ErrorsByDistance? ErrorsByDays { get; }

    public ErrorsByDistance? ErrorsByHorizon { get; }

    public Scoreboard ScoreAgainst(string truth) => Scoreboard.Of(truth, Evaluate(truth, byDays: false));

    private EvaluationResult Evaluate(string truth, bool byDays)
    {
        var request = new EvaluationRequest
        {
            Truth = truth,
            Benchmark = Benchmark,
            ByDays = byDays,
        };
        return Evaluation.Score(_records.Data, _records.Book, request, new Dictionary<string, RecordBook>());
    }

    /// <summary>
    /// A factor model has news to show, and a forest importance. The last model is seldom a benchmark.
    /// </summary>
    private string MostInformativeModel(IEnumerable<ForecastRecorded> forecasts)
    {
        var recorded = forecasts.Select(forecast => forecast.Model).ToHashSet();
        var lastFirst = (_records.Experiment?.Models ?? []).Where(model => recorded.Contains(model.Name)).Reverse();
        var best = lastFirst
            .OrderByDescending(model => model.Method.Kind == "dfm")
            .ThenByDescending(model => model.Method.Kind == "forest")
            .ThenBy(model => model.Dependencies.Count > 0)
            .FirstOrDefault();
        return best?.Name ?? forecasts.First().Model;
    }
}
