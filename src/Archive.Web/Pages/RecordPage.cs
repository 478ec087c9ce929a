using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Definition;
using Archive.UseCases.Analyses;
using Archive.UseCases.Audit;
using Archive.UseCases.Forecasts;
using Archive.Web.Api;
using Archive.Web.Routing;
using Archive.Web.Views;

namespace Archive.Web.Pages;

/// <summary>One forecast or recorded analysis: what it said, what it was made from, and the means to check it.</summary>
internal static class RecordPage
{
    private static readonly string[] Findings =
    [
        "inputs_by_origin",
        "timing",
        "outcome_known",
        "late",
        "replaces",
        "replaced_by",
        "basis",
        "retracted",
        "backfilled",
        "inputs_changed",
    ];

    public static Parameter Replay { get; } = new("replay", "Make it again, and compare.", Parameter.Flag);

    public static async Task<Page> MakeAsync(RequestContext ask, View view)
    {
        var entry = await ExperimentRecords.RecordAsync(ask.Session, ask.Text(Common.Id)!, ask.Position);
        var id = entry.Event.RecordId!;
        var records = await ExperimentRecords.LoadAsync(ask.Session, entry.Event.Subject, ask.Position);
        var forecast = entry.Event as ForecastRecorded;
        var analysis = entry.Event as AnalysisRecorded;
        var (name, provenance, origin) = forecast is not null
            ? (forecast.Model, forecast.Provenance, records.OriginOf(forecast))
            : (analysis!.Name, analysis.Provenance, records.Describe(analysis.Origin));

        view.Data = records.Data;
        var details = provenance.IsSubmitted
            ? view.Notes(["It was made elsewhere and submitted."])
            : await view.PartAsync(async () =>
                view.Tables(
                    ChartSeries.Added(await ask.ExplainAsync(id), records.Data.At(provenance.InputsAt), origin),
                    new("explain", ("id", id))
                )
            );
        var title = forecast is null
            ? view.Translate("{0}, as of {1}", name, origin)
            : view.Translate("{0} for {1}, {2}", name, forecast.Target, forecast.Period);
        return new(
            title,
            view.Link(view.Translate("Experiment {0}", records.Name), "/experiment", ("experiment", records.Name)),
            Html.Of(
                $"""
                <section class="card">{(forecast is null ? Html.None : Answer(view, forecast, origin))}
                {view.Form("/record", view.Translate("Replay"), Html.None, ("id", id), (Replay.Name, true))}
                {(
                    ask.Flag(Replay)
                        ? await ReplayAsync(ask, view, id)
                        : view.Notes(["Replay makes it again from the ledger, and compares every bit."])
                )}</section>
                {details}
                <section class="card"><h2>{view.Translate("Settings")}</h2>{Settings(
                    view,
                    records,
                    name,
                    provenance
                )}</section>
                <section class="card"><h2>{view.Translate("Receipt")}</h2>{view.Facts(Receipt(entry, provenance))}
                {(
                    forecast is null
                        ? Html.None
                        : view.Facts((await AuditLedger.ForecastsAsync(ask.Session, id, ask.Position)).Only(Findings))
                )}
                <p class="downloads"><a href="{Links.To(Links.Api + "receipt", ("id", id))}">{view.Translate(
                    "Download the signed receipt"
                )}</a>
                {view.Translate("and check it anywhere with")} <code>archive verify FILE</code></p></section>
                """
            )
        );
    }

    private static Html Answer(View view, ForecastRecorded forecast, Moment origin) =>
        Html.Of(
            $"""
            <p class="answer"><strong>{(
                forecast.Result.Failure is null ? view.Language.Number(forecast.Result.Value) : view.Translate("No forecast")
            )}</strong>
            {SeriesPage.Units(view, Metadata.None, forecast.Transform)} · {view.Translate(
                "As of {0}",
                origin
            )}</p>{view.Notes(forecast.Result.Failure is { } failure ? [failure] : [])}
            {view.Facts(
                new(
                    "quantiles",
                    [
                        .. forecast.Result.Quantiles.Select(one =>
                            view.Translate("{0} quantile", view.Language.Percent(one.Level))
                        ),
                    ],
                    [
                        [.. forecast.Result.Quantiles.Select(one => (object)one.Value)],
                    ]
                )
            )}
            """
        );

    private static async Task<Html> ReplayAsync(RequestContext ask, View view, string id)
    {
        view.IsIncomplete = true;
        return await view.PartAsync(async () =>
        {
            var row = (await ask.RunLongAsync(session => ReplayRecords.RunAsync(session, id))).Report.Tables[0].Rows[0];
            var words = row[1] switch
            {
                ReplayVerdict.Identical => view.Translate(
                    "Identical: made again from the ledger, it has the same bits."
                ),
                ReplayVerdict.Differs => view.Translate("It differs from the record."),
                _ => view.Translate("It cannot be made again here."),
            };
            return Html.Of(
                $"""<p class="verdict {row[1]}" role="status">{words} {view.Language.TranslateSentence(Table.Text(row[2]))}</p>"""
            );
        });
    }

    /// <summary>As the file that it was made from has them, which need not be the experiment's latest.</summary>
    private static Html Settings(View view, ExperimentRecords records, string name, Provenance provenance)
    {
        var file = provenance.IsSubmitted ? null : new RegisteredExperiments(records.Book).Behind(provenance);
        var spec = file?.Models.Concat<Spec>(file.Analyses).FirstOrDefault(listed => listed.Name == name);
        var lines = spec?.Determinants.Concat(
            spec.Method.Settings.Where(setting => setting.DefaultText != "")
                .Select(setting => $"{setting.Name} = {setting.DefaultText}")
        );
        return Html.Of(
            $"""
            {view.Facts(
                new(
                    "settings",
                    ["kind", "revision_number", "seed"],
                    [
                        [provenance.Kind, provenance.Revision, provenance.Seed],
                    ]
                )
            )}
            {Html.When(
                lines is not null,
                $"<pre>{string.Join('\n', lines?.DistinctBy(line => line.Split(" = ")[0]) ?? [])}</pre>"
            )}
            """
        );
    }

    private static Table Receipt(Entry entry, Provenance provenance) =>
        new(
            "receipt",
            ["full_id", "position", "recorded_at", "actor", "inputs_at", "inputs_hash", "settings_hash"],
            [
                [
                    entry.Event.RecordId,
                    entry.Position,
                    Moment.At(entry.RecordedAt),
                    entry.Actor,
                    provenance.InputsAt,
                    provenance.Inputs.ToString(),
                    provenance.Settings.ToString(),
                ],
            ]
        );
}
