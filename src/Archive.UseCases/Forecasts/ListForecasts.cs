using Archive.Core;
using Archive.Experiments.Scoring;
using Archive.Formats.Submissions;
using Archive.Queries;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

internal sealed record ForecastListRequest
{
    /// <summary>Only this model's.</summary>
    public string? Model { get; init; }

    /// <summary>Also those that a later record replaced.</summary>
    public bool IncludeReplaced { get; init; }

    /// <summary>As hubverse model output.</summary>
    public bool Hubverse { get; init; }
}

/// <summary>
/// Lists an experiment's forecasts by model, origin and period. One that failed has no value, and its reason under
/// <c>failure</c>.
/// </summary>
internal static class ListForecasts
{
    private static readonly string[] Columns =
    [
        "id",
        "model",
        "origin",
        "target",
        "period",
        "horizon",
        "value",
        "position",
        "recorded_at",
        "failure",
        "transform",
        "late",
    ];

    public static async Task<Table> RunAsync(LedgerView ledger, string experiment, ForecastListRequest request)
    {
        var records = await ExperimentRecords.LoadAsync(ledger, experiment);
        return Of(records, request);
    }

    /// <summary>Cuts a hubverse table into a hub's files, each with its path from the hub's root.</summary>
    public static IEnumerable<(string Path, Table Table)> HubFiles(Table hubverse) => HubverseExport.Files(hubverse);

    internal static Table Of(ExperimentRecords records, ForecastListRequest request)
    {
        var forecasts = Choose(records, request);
        if (request.Hubverse)
            return HubverseExport.Of(forecasts.Select(record => record.Event), records.Data);

        var quantiles = forecasts.SelectMany(record => record.Event.Result.Quantiles);
        var levels = quantiles.Select(quantile => quantile.Level).Distinct().Order().ToArray();
        var ordered = forecasts
            .OrderBy(record => record.Event.Model, StringComparer.Ordinal)
            .ThenBy(record => record.Event.Origin)
            .ThenBy(record => record.Event.Target, StringComparer.Ordinal)
            .ThenBy(record => record.Event.Horizon);
        var rows = ordered.Select(record => ToRow(records, record, levels));
        var isSimulated = forecasts.Any(record => record.Event.Provenance.Basis == Basis.Simulated);
        return new Table("forecasts", [.. Columns, .. levels.Select(level => $"q{Table.Text(level)}")], [.. rows])
        {
            Notes = isSimulated ? [BasisNotes.PseudoRealTime] : [],
        };
    }

    private static IReadOnlyList<Recorded<ForecastRecorded>> Choose(
        ExperimentRecords records,
        ForecastListRequest request
    )
    {
        var forecasts = request.IncludeReplaced
            ? records.Book.Forecasts(records.Position)
            : records.Book.CurrentForecasts(records.Position);
        if (request.Model is not { } model)
            return forecasts;

        var models = forecasts.Select(record => record.Event.Model).Distinct().ToArray();
        if (!models.Contains(model))
            throw new RefusalException(
                "model.unknown",
                $"'{records.Name}' has no forecasts of a model '{model}'.",
                Spelling.Suggest(model, models, "Leave the model out to see them all.")
            );

        return [.. forecasts.Where(record => record.Event.Model == model)];
    }

    private static object?[] ToRow(ExperimentRecords records, Recorded<ForecastRecorded> record, double[] levels)
    {
        var forecast = record.Event;
        var result = forecast.Result;
        return
        [
            forecast.Id,
            forecast.Model,
            records.OriginOf(forecast),
            forecast.Target,
            forecast.Period,
            forecast.Horizon,
            result.Value,
            record.Position,
            Moment.At(record.RecordedAt),
            result.Failure,
            forecast.Transform,
            forecast.Provenance.IsSubmitted ? record.IsLate(records.Data) : null,
            .. levels.Select(level => QuantileAt(result, level)),
        ];
    }

    private static object? QuantileAt(ForecastResult result, double level)
    {
        foreach (var quantile in result.Quantiles)
        {
            if (quantile.Level == level)
                return quantile.Value;
        }

        return null;
    }
}
