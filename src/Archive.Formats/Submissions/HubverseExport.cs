using System.Text.RegularExpressions;
using Archive.Core;
using NodaTime;

namespace Archive.Formats.Submissions;

/// <summary>
/// Forecasts as hubverse model output. A hub's dates have no time of day, so a day's last forecast stands for it;
/// failures are left out.
/// </summary>
internal static partial class HubverseExport
{
    private const string Team = "archive";

    private static readonly string[] Columns =
    [
        "model_id",
        "origin_date",
        "target",
        "horizon",
        "target_end_date",
        "output_type",
        "output_type_id",
        "value",
    ];

    /// <summary>One table, with <c>model_id</c> in front as a hub's loader adds it.</summary>
    public static Table Of(IEnumerable<ForecastRecorded> forecasts, InformationSet known)
    {
        var succeeded = forecasts
            .Where(forecast => forecast.Result.Failure is null)
            .OrderBy(forecast => forecast.Origin);
        var byTask = succeeded.GroupBy(forecast => HubTask.Of(forecast, known));
        return new Table("hubverse", Columns, [.. byTask.SelectMany(task => RowsOf(task.Last(), task.Key.Day))]);
    }

    /// <summary>That table cut into a hub's files, each with its path from the hub's root.</summary>
    public static IEnumerable<(string Path, Table Table)> Files(Table all)
    {
        foreach (var ofFile in all.Rows.GroupBy(PathOf))
        {
            // A hub's file has its model in its name, and not in a column.
            var table = all with { Columns = [.. all.Columns.Skip(1)], Rows = [.. ofFile.Select(row => row[1..])] };
            yield return (ofFile.Key, table);
        }
    }

    private static string PathOf(object?[] row)
    {
        var model = row[Array.IndexOf(Columns, "model_id")];
        var day = row[Array.IndexOf(Columns, "origin_date")];
        return Path.Combine("model-output", $"{model}", $"{day}-{model}.csv");
    }

    private static IEnumerable<object?[]> RowsOf(ForecastRecorded forecast, LocalDate day)
    {
        var modelId = ModelId(forecast);
        var origin = Moment.EndOf(day);
        var targetEnd = Moment.EndOf(forecast.Period.LastDay);

        yield return Row("mean", double.NaN, forecast.Result.Value);
        foreach (var quantile in forecast.Result.Quantiles)
            yield return Row("quantile", quantile.Level, quantile.Value);

        object?[] Row(string outputType, double level, double value) =>
            [modelId, origin, forecast.Target, forecast.Horizon, targetEnd, outputType, level, value];
    }

    /// <summary>A team and a model, joined by the only hyphen.</summary>
    private static string ModelId(ForecastRecorded forecast)
    {
        var isSubmitted = forecast.Provenance.IsSubmitted;
        if (isSubmitted && WellFormedId().IsMatch(forecast.Model))
            return forecast.Model;

        var team = isSubmitted ? Provenance.SubmittedKind : Team;
        return $"{team}-{ForbiddenCharacter().Replace(forecast.Model, "_")}";
    }

    [GeneratedRegex(@"^[A-Za-z0-9_]+-[A-Za-z0-9_]+\z")]
    private static partial Regex WellFormedId();

    [GeneratedRegex("[^A-Za-z0-9_]")]
    private static partial Regex ForbiddenCharacter();

    /// <summary>What a hub holds one forecast for.</summary>
    private readonly record struct HubTask(string Model, LocalDate Day, string Target, TimePeriod Period)
    {
        public static HubTask Of(ForecastRecorded forecast, InformationSet known) =>
            new(forecast.Model, forecast.Origin.InZone(forecast.ZoneIn(known)).Date, forecast.Target, forecast.Period);
    }
}
