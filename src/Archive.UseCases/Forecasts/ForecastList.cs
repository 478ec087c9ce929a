using Archive.Core;
using Archive.Experiments.Scoring;
using Archive.Formats.Submissions;
using Archive.Queries;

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

/// <summary>Lists an experiment's forecasts by model, origin and period. One that failed has no value, and its reason under <c>failure</c>.</summary>
internal static class ForecastList
{
    public static Table Of(ExperimentRecords records, ForecastListRequest request)
    {
        var forecasts = request.IncludeReplaced
            ? records.Book.Forecasts(records.Position)
            : records.Book.CurrentForecasts(records.Position);
        if (request.Model is { } model)
        {
            var models = forecasts.Select(record => record.Event.Model).Distinct().ToArray();
            if (!models.Contains(model))
                throw new RefusalException(
                    "model.unknown",
                    $"'{records.Name}' has no forecasts of a model '{model}'.",
                    Spelling.Suggest(model, models, "Leave the model out to see them all.")
                );
            forecasts = [.. forecasts.Where(record => record.Event.Model == model)];
        }
        if (request.Hubverse)
            return HubverseExport.Of(forecasts.Select(record => record.Event), records.Data);
        var levels = forecasts
            .SelectMany(record => record.Event.Result.Quantiles)
            .Select(quantile => quantile.Level)
            .Distinct()
            .Order()
            .ToArray();
        var rows = forecasts
            .OrderBy(record => record.Event.Model, StringComparer.Ordinal)
            .ThenBy(record => record.Event.Origin)
            .ThenBy(record => record.Event.Target, StringComparer.Ordinal)
            .ThenBy(record => record.Event.Horizon)
            .Select(record => Row(records, record, levels));
        return new(
            "forecasts",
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
                .. levels.Select(level => $"q{Table.Text(level)}"),
            ],
            [.. rows]
        )
        {
            Notes = forecasts.Any(record => record.Event.Provenance.Basis == Basis.Simulated)
                ? [BasisNotes.PseudoRealTime]
                : [],
        };
    }

    private static object?[] Row(ExperimentRecords records, Recorded<ForecastRecorded> record, double[] levels)
    {
        var forecast = record.Event;
        var result = record.Event.Result;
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
            .. levels.Select(level =>
                result
                    .Quantiles.Where(quantile => quantile.Level == level)
                    .Select(quantile => (object)quantile.Value)
                    .FirstOrDefault()
            ),
        ];
    }
}
