using System.Text.RegularExpressions;
using Archive.Core;

namespace Archive.Formats.Submissions;

/// <summary>Forecasts as hubverse model output. A hub's dates have no time of day, so a day's last forecast stands for it; failures are left out.</summary>
internal static partial class HubverseExport
{
    private const string Team = "archive";

    /// <summary>One table, with <c>model_id</c> in front as a hub's loader adds it.</summary>
    public static Table Of(IEnumerable<ForecastRecorded> forecasts, InformationSet known) =>
        new(
            "hubverse",
            [
                "model_id",
                "origin_date",
                "target",
                "horizon",
                "target_end_date",
                "output_type",
                "output_type_id",
                "value",
            ],
            [
                .. from forecast in forecasts
                where forecast.Result.Failure is null
                orderby forecast.Origin
                group forecast by (
                    forecast.Model,
                    Day: forecast.Origin.InZone(forecast.ZoneIn(known)).Date,
                    forecast.Target,
                    forecast.Period
                ) into ofDay
                let last = ofDay.Last()
                from output in last
                    .Result.Quantiles.Select(quantile => ("quantile", quantile.Level, quantile.Value))
                    .Prepend(("mean", double.NaN, last.Result.Value))
                select new object?[]
                {
                    ModelId(last),
                    Moment.EndOf(ofDay.Key.Day),
                    last.Target,
                    last.Horizon,
                    Moment.EndOf(last.Period.LastDay),
                    output.Item1,
                    output.Item2,
                    output.Item3,
                },
            ]
        );

    /// <summary>That table cut into a hub's files, each with its path from the hub's root.</summary>
    public static IEnumerable<(string Path, Table Table)> Files(Table all) =>
        all.Rows.GroupBy(
            row => Path.Combine("model-output", $"{row[0]}", $"{row[1]}-{row[0]}.csv"),
            (path, rows) =>
                (path, all with { Columns = [.. all.Columns.Skip(1)], Rows = [.. rows.Select(row => row[1..])] })
        );

    /// <summary>A team and a model, joined by the only hyphen.</summary>
    private static string ModelId(ForecastRecorded forecast) =>
        forecast.Provenance.IsSubmitted && WellFormed().IsMatch(forecast.Model)
            ? forecast.Model
            : $"{(forecast.Provenance.IsSubmitted ? Provenance.SubmittedKind : Team)}-{Foreign().Replace(forecast.Model, "_")}";

    [GeneratedRegex(@"^[A-Za-z0-9_]+-[A-Za-z0-9_]+\z")]
    private static partial Regex WellFormed();

    [GeneratedRegex("[^A-Za-z0-9_]")]
    private static partial Regex Foreign();
}
