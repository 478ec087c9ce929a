using Archive.Core;
using Archive.Experiments.Scoring;
using Archive.Queries;
using Archive.UseCases.Analyses;
using Archive.UseCases.Forecasts;
using Archive.Web.Api;
using Archive.Web.Charts;
using Archive.Web.Routing;
using Archive.Web.Views;

namespace Archive.Web.Pages;

/// <summary>What a reader has chosen to see of an experiment. Whatever is null takes its default.</summary>
/// <param name="Target">Of several, the one that is drawn.</param>
/// <param name="Model">The one whose newest forecast is explained.</param>
internal sealed record ExperimentChoice(
    string? Truth = null,
    string? Benchmark = null,
    string? Target = null,
    string? Model = null
);

/// <summary>An experiment's forecasts, scores and analyses, for the server and for <c>archive report</c> alike.</summary>
/// <param name="explain">Explains the forecast with an id.</param>
internal sealed class ExperimentPage(
    View view,
    ExperimentRecords records,
    ExperimentChoice choice,
    Func<string, Task<Report>> explain
)
{
    private readonly ForecastRecorded[] _all =
    [
        .. records
            .Book.CurrentForecasts(records.Position)
            .Select(record => record.Event)
            .OrderBy(forecast => forecast.Origin),
    ];
    private readonly string _truth = choice.Truth ?? "first";

    public static Parameter Target { get; } = new("target", "Of several targets, the one to draw.");

    public async Task<Page> MakeAsync()
    {
        if (records.Experiment is null && _all.Length == 0)
            throw new RefusalException(
                "experiment.unknown",
                $"The archive had no experiment '{records.Name}' at position {records.Position}.",
                "Ask for a later position."
            );
        view.Data = records.Data;
        var analyses = records.Book.Analyses(records.Position);
        string?[] counts =
        [
            _all.Length == 0
                ? null
                : view.Translate(
                    "{0} by {1} at {2}",
                    view.Count(_all.Length, "{0} forecast", "{0} forecasts"),
                    view.Count(_all.DistinctBy(one => one.Model).Count(), "{0} model", "{0} models"),
                    view.Count(_all.DistinctBy(one => one.Origin).Count(), "{0} origin", "{0} origins")
                ),
            analyses.Count == 0 ? null : view.Count(analyses.Count, "{0} recorded analysis", "{0} recorded analyses"),
        ];
        var forecasts =
            _all.Any(forecast => forecast.Result.Failure is null) ? await ForecastsAsync()
            : _all.Length > 0 ? Newest(_all)
            : Html.None;
        return new(
            view.Translate("Experiment {0}", records.Name),
            Html.Of(
                $"{string.Join(" · ", counts.OfType<string>().DefaultIfEmpty(view.Translate("Nothing has been recorded yet.")))}"
            ),
            Html.Of(
                $"""
                {forecasts}{(analyses.Count > 0 ? await AnalysesAsync(analyses) : [])}
                {Html.When(
                    records.Experiment is not null,
                    $"""<details class="card"><summary>{view.Translate("The experiment's file")}</summary><pre>{records.Experiment?.Text}</pre></details>"""
                )}
                """
            )
        );
    }

    private async Task<Html> ForecastsAsync()
    {
        var byQuantity = _all.Where(forecast => forecast.Result.Failure is null).GroupBy(Quantity.Of).ToArray();
        string[] targets = [.. byQuantity.Select(group => group.Key.ToString())];
        var drawn = byQuantity[
            Array.IndexOf(targets, OptionChecks.OneOf(choice.Target ?? targets[0], targets, "target"))
        ];
        List<string> models =
        [
            .. (records.Experiment?.ModelNames ?? [])
                .Intersect(_all.Select(one => one.Model))
                .Union(_all.Select(one => one.Model)),
        ];
        var model = choice.Model is null ? MaxTelling(drawn) : OptionChecks.OneOf(choice.Model, models, "model");

        var charts = new ForecastCharts(
            view,
            records,
            [.. drawn],
            models,
            Outcomes.For(records.Data, drawn.Key, ReleaseChoice.Parse(_truth))
        );
        var metadata = records.Data.Match(drawn.Key.Target) is [var series]
            ? records.Data.MetadataOf(series)
            : Metadata.None;
        var units =
            $"{metadata[Metadata.Title] ?? drawn.Key.Target}. {SeriesPage.Units(view, metadata, drawn.Key.Transform)}";
        var listed = view.Downloads(
            view.Request is null ? ForecastList.Of(records, new()) : null,
            new("forecasts", ("experiment", records.Name))
        );

        var byDays = Evaluate(_truth, byDays: true).Tables[0];
        var scores = Evaluate(_truth);
        var otherTruth = _truth == "latest" ? "first" : "latest";
        var newest = drawn
            .Where(forecast => forecast.Model == model && !forecast.Provenance.IsSubmitted)
            .MaxBy(forecast => (forecast.Origin, -forecast.Horizon));
        return Html.Of(
            $"""
            {Form(targets, drawn.Key.ToString(), models, model)}
            {charts.Paths(units).Render(
                view,
                Html.Of(
                    $"{view.Notes(drawn.Any(forecast => forecast.Provenance.Basis == Basis.Simulated) ? [BasisNotes.PseudoRealTime] : [])}{listed}"
                )
            )}
            {Scoreboard(_truth, scores)}{(
                view.Request is null ? Scoreboard(otherTruth, Evaluate(otherTruth)) : Html.None
            )}
            {charts.Fan(units, model).Render(view, view.Request is null ? Html.None : listed)}
            {charts.ByDays(byDays, drawn.Key)?.Render(
                view,
                view.Downloads(byDays, Evaluated(_truth, ("by_days", true)))
            )}
            {charts.ByHorizon(scores.Tables[0], drawn.Key)?.Render(
                view,
                view.Downloads(scores.Tables[0], Evaluated(_truth))
            )}
            {Newest(_all)}{(newest is null ? Html.None : await ExplanationAsync(newest))}
            """
        );
    }

    /// <summary>A factor model has news to show, and a forest importance; failing those, the last model listed is seldom a benchmark.</summary>
    private string MaxTelling(IEnumerable<ForecastRecorded> forecasts)
    {
        var made = forecasts.Select(forecast => forecast.Model).ToHashSet();
        var own = (records.Experiment?.Models ?? []).Where(model => made.Contains(model.Name)).Reverse();
        return own.OrderBy(model =>
                (model.Method.Kind != "dfm", model.Method.Kind != "forest", model.Dependencies.Count > 0)
            )
            .FirstOrDefault()
            ?.Name
            ?? forecasts.First().Model;
    }

    private Html Form(string[] targets, string target, List<string> models, string model) =>
        view.Form(
            "/experiment",
            view.Translate("Show"),
            Html.Of(
                $"""
                {Html.When(
                    targets.Length > 1,
                    View.Select(view.Translate("Target"), Target, target, targets.Select(name => (name, name)))
                )}
                {View.Select(
                    view.Translate("Outcome"),
                    Common.Truth,
                    _truth,
                    new[] { "first", "2", "3", "1y", "latest" }.Select(truth => (truth, Describe(truth)))
                )}
                {View.Select(
                    view.Translate("Benchmark"),
                    Common.Benchmark,
                    choice.Benchmark ?? models[0],
                    models.Select(name => (name, name))
                )}
                {View.Select(view.Translate("Model to explain"), Common.Model, model, models.Select(name => (name, name)))}
                """
            ),
            ("experiment", records.Name)
        );

    private string Describe(string truth) => view.Language.TranslateSentence(ReleaseChoice.Parse(truth).Description);

    private Report Evaluate(string truth, bool byDays = false) =>
        Evaluation.Run(
            records.Data,
            records.Book,
            new()
            {
                Truth = truth,
                Benchmark = choice.Benchmark,
                ByDays = byDays,
            }
        );

    private Source Evaluated(string truth, params (string, object?)[] more) =>
        new("evaluate", [("experiment", records.Name), ("truth", truth), ("benchmark", choice.Benchmark), .. more]);

    private Html Scoreboard(string truth, Report evaluation)
    {
        var tables = evaluation.Tables;
        var hasSeveral = tables[0].Only("target", "transform").Rows.DistinctBy(row => (row[0], row[1])).Count() > 1;
        string[] quantity = hasSeveral ? ["target", "transform"] : [];
        var keys = tables[0]
            .Only("target", "transform", "horizon", "rmse")
            .Rows.Select(key =>
                (
                    Table.Text(key[0]),
                    Table.Text(key[1]),
                    (int)key[2]!,
                    key[3] is double rmse and not double.NaN ? rmse : double.MaxValue
                )
            );
        var scores = tables[0]
            .Only(["model", "horizon", "n", "rmse", "rmse_ratio", "dm_p", "mae", "bias", .. quantity]);
        var ranked = scores with
        {
            Rows = [.. scores.Rows.Zip(keys).OrderBy(row => row.Second).Select(row => row.First)],
        };
        var advice = view.Translate(
            "Best first at each horizon. A ratio under 1 beats the benchmark, and a small p is evidence that the gap is not chance."
        );
        var how = Html.Of($"""<p class="subtitle">{advice}</p>""");
        return Html.Of(
            $"""
            {view.Card(view.Translate("Scores against {0}", Describe(truth)), ranked, Evaluated(truth), how)}
            {tables.Skip(1).Where(_ => truth == _truth).Select(table => view.Folded(table, Evaluated(truth).Of(table)))}
            """
        );
    }

    /// <summary>What each model said at its last origin.</summary>
    private Html Newest(ForecastRecorded[] forecasts)
    {
        var rows = forecasts
            .GroupBy(forecast => forecast.Model)
            .SelectMany(own => own.Where(forecast => forecast.Origin == own.Last().Origin))
            .Select(forecast =>
                new object?[]
                {
                    forecast.Model,
                    forecast.Target,
                    forecast.Period,
                    forecast.Result.Value,
                    records.OriginOf(forecast),
                    forecast.Id,
                    forecast.Result.Failure,
                }
            );
        return view.Card(
            view.Translate("The newest forecasts"),
            new("newest", ["model", "target", "period", "value", "origin", "id", "failure"], [.. rows]),
            new("forecasts", ("experiment", records.Name))
        );
    }

    private async Task<Html> ExplanationAsync(ForecastRecorded forecast) =>
        Html.Of(
            $"""
            {view.Part(
                view.Translate("Behind the newest forecast of {0}, for {1}", forecast.Model, forecast.Period),
                forecast.Id
            )}
            {await view.PartAsync(async () =>
                view.Tables(await explain(forecast.Id), new("explain", ("id", forecast.Id)), "explain-", tablesOpen: 0)
            )}
            """
        );

    private async Task<List<Html>> AnalysesAsync(IReadOnlyList<Recorded<AnalysisRecorded>> analyses)
    {
        var parts = new List<Html>();
        foreach (var own in analyses.Select(record => record.Event).GroupBy(analysis => analysis.Name))
        {
            var newest = own.Reverse().MaxBy(analysis => analysis.Origin)!;
            Task<Html> ShowAsync(bool realTime) =>
                view.PartAsync(() =>
                    Task.FromResult(
                        view.Tables(
                            ChartSeries.Added(
                                RecordedAnalyses.Show(records, own.Key, new(RealTime: realTime)),
                                records.Data.At(newest.Provenance.InputsAt),
                                Moment.At(newest.Origin)
                            ),
                            new("analyses", ("experiment", records.Name), ("name", own.Key), ("real_time", realTime)),
                            $"analysis{parts.Count}-",
                            tablesOpen: realTime ? 0 : 1
                        )
                    )
                );

            parts.Add(
                Html.Of(
                    $"{view.Part(view.Translate("{0}, as of {1}", own.Key, records.Describe(newest.Origin)), newest.Id)}{await ShowAsync(realTime: false)}"
                )
            );
            if (own.DistinctBy(analysis => analysis.Origin).Count() > 1)
                parts.Add(
                    Html.Of(
                        $"{view.Part(view.Translate("{0}, across vintages", own.Key))}{await ShowAsync(realTime: true)}"
                    )
                );
        }
        return parts;
    }
}
