using System.Text;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Tables;

namespace Archive.Formats.Submissions;

/// <summary>
/// A hubverse model output: task ids, then <c>output_type</c>, <c>output_type_id</c> and <c>value</c>. The task ids
/// other than time name the target.
/// </summary>
internal sealed partial class HubverseSubmission : ISubmissionLayout
{
    private static readonly string[] OriginKeys =
    [
        "origindate",
        "referencedate",
        "forecastdate",
        "nowcastdate",
        "roundid",
    ];
    private static readonly string[] PeriodKeys = ["targetenddate", "targetdate"];
    private static readonly string[] NonLabelKeys =
    [
        .. OriginKeys,
        .. PeriodKeys,
        "horizon",
        "outputtype",
        "outputtypeid",
        "value",
        "modelid",
        "model",
        "target",
        "",
    ];
    private static readonly string[] OutputTypes = ["mean", "median", "quantile", "sample", "cdf", "pmf"];

    public string Name => "hubverse";

    public bool IsHeader(string[] keys) =>
        keys.Contains("outputtype")
        && keys.Contains("value")
        && keys.Find(OriginKeys) >= 0
        && keys.Find([.. PeriodKeys, "horizon"]) >= 0;

    public IEnumerable<Claim> Read(SubmissionSheet sheet)
    {
        var modelColumn = sheet.Column("modelid", "model");
        var typeColumn = sheet.Column("outputtype");
        var idColumn = sheet.Column("outputtypeid");
        var periodColumn = sheet.Column(PeriodKeys);
        var horizonColumn = sheet.Column("horizon");
        int[] labelColumns = [sheet.Column("target"), .. sheet.ColumnsWhere(key => !NonLabelKeys.Contains(key))];

        var origins = sheet.Origins(sheet.Column(OriginKeys));
        var periods = periodColumn < 0 ? null : sheet.Periods(periodColumn);
        var values = sheet.Values(sheet.Column("value"));
        var modelOfFile = RoundPrefix().Replace(FileNames.Stem(sheet.File.Name), "");
        var unit = periods is null && !sheet.Options.IsUpload ? DeclaredUnit(sheet.File.Place) : null;

        foreach (var row in sheet.Rows)
        {
            if (ReadStatistic(sheet, row, typeColumn) is not { } statistic)
                continue;

            var model = modelColumn < 0 ? modelOfFile : sheet.RequiredText(row, modelColumn);
            var labelParts = labelColumns.Select(column => sheet.Text(row, column)).Where(text => text != "");
            var label = string.Join('.', labelParts);
            yield return new Claim(model, origins[row], label, periods?[row], values[row], sheet.Place(row))
            {
                Statistic = statistic,
                Level = statistic == Statistic.Quantile ? sheet.QuantileLevel(row, idColumn) : 0,
                Horizon = periods is null ? sheet.Horizon(row, horizonColumn) : 0,
                Unit = unit,
            };
        }
    }

    /// <summary>Null, with a note, for an output type that a record cannot hold.</summary>
    private static Statistic? ReadStatistic(SubmissionSheet sheet, int row, int typeColumn)
    {
        var outputType = sheet.RequiredText(row, typeColumn).ToLowerInvariant();
        if (outputType is "cdf" or "pmf")
        {
            sheet.Notes.Add(
                $"Rows of output type {outputType} were passed over, "
                    + "since a record holds a point and quantiles, not probabilities of given outcomes."
            );
            return null;
        }

        return outputType switch
        {
            "mean" => Statistic.Point,
            "median" => Statistic.Median,
            "quantile" => Statistic.Quantile,
            "sample" => Statistic.Draw,
            _ => throw new RefusalException(
                "submit.output_type",
                $"{Words.Quote(outputType)} is not an output type.",
                Spelling.Suggest(outputType, OutputTypes),
                sheet.Place(row)
            ),
        };
    }

    /// <summary>The one time unit in the tasks of the hub that holds the file.</summary>
    private static Frequency? DeclaredUnit(string path)
    {
        if (!File.Exists(path))
            return null;

        var tasksPath = Path.GetFullPath(Path.Combine(path, "../../../hub-config/tasks.json"));
        if (!File.Exists(tasksPath))
            return null;

        var tasks = Encoding.UTF8.GetString(Disk.File(tasksPath).Content);
        var units = TimeUnit().Matches(tasks).Select(match => match.Groups[1].Value).Distinct().ToArray();
        return units.Length == 1 ? Frequencies.Parse(units[0], tasksPath) : null;
    }

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}-[0-9]{2}-")]
    private static partial Regex RoundPrefix();

    [GeneratedRegex("\"time_unit\"\\s*:\\s*\"([a-z]+)\"")]
    private static partial Regex TimeUnit();
}
