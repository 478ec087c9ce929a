using System.Text;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Tables;

namespace Archive.Formats.Submissions;

/// <summary>
/// A hubverse model output: task ids, then <c>output_type</c>, <c>output_type_id</c> and <c>value</c>. The task ids other than time name the target.
/// </summary>
internal sealed partial class HubverseSubmission : ISubmissionLayout
{
    private static readonly string[] Origin = ["origindate", "referencedate", "forecastdate", "nowcastdate", "roundid"];
    private static readonly string[] Period = ["targetenddate", "targetdate"];
    private static readonly string[] NotTarget =
    [
        .. Origin,
        .. Period,
        "horizon",
        "outputtype",
        "outputtypeid",
        "value",
        "modelid",
        "model",
        "target",
        "",
    ];
    private static readonly string[] Types = ["mean", "median", "quantile", "sample", "cdf", "pmf"];

    public string Name => "hubverse";

    public bool Heads(string[] keys) =>
        keys.Contains("outputtype")
        && keys.Contains("value")
        && keys.Find(Origin) >= 0
        && keys.Find([.. Period, "horizon"]) >= 0;

    public IEnumerable<Claim> Read(SubmissionSheet sheet)
    {
        var model = sheet.Column("modelid", "model");
        var type = sheet.Column("outputtype");
        var id = sheet.Column("outputtypeid");
        var period = sheet.Column(Period);
        var horizon = sheet.Column("horizon");
        int[] naming =
        [
            sheet.Column("target"),
            .. Enumerable.Range(0, sheet.Keys.Length).Where(column => !NotTarget.Contains(sheet.Keys[column])),
        ];
        var origins = sheet.Origins(sheet.Column(Origin));
        var periods = period < 0 ? null : sheet.Periods(period);
        var values = sheet.Values(sheet.Column("value"));
        var named = Round().Replace(FileNames.Stem(sheet.File.Name), "");
        var unit = periods is null && !sheet.Options.IsUpload ? DeclaredUnit(sheet.File.Place) : null;
        foreach (var row in sheet.Rows)
        {
            var word = sheet.Required(row, type).ToLowerInvariant();
            if (!Types.Contains(word))
                throw new RefusalException(
                    "submit.output_type",
                    $"{Words.Quote(word)} is not an output type.",
                    Spelling.Suggest(word, Types),
                    sheet.Place(row)
                );
            if (word is "cdf" or "pmf")
            {
                sheet.Notes.Add(
                    $"Rows of output type {word} were passed over, since a record holds a point and quantiles, not probabilities of given outcomes."
                );
                continue;
            }
            var label = string.Join('.', naming.Select(column => sheet.Text(row, column)).Where(text => text != ""));
            yield return new(
                model < 0 ? named : sheet.Required(row, model),
                origins[row],
                label,
                periods?[row],
                values[row],
                sheet.Place(row)
            )
            {
                Statistic = (Statistic)Array.IndexOf(Types, word),
                Level = word == "quantile" ? sheet.Level(row, id) : 0,
                Horizon = periods is null ? sheet.Horizon(row, horizon) : 0,
                Unit = unit,
            };
        }
    }

    /// <summary>The one time unit in the tasks of the hub that holds the file.</summary>
    private static Frequency? DeclaredUnit(string path) =>
        File.Exists(path)
        && Path.GetFullPath(Path.Combine(path, "../../../hub-config/tasks.json")) is var tasks
        && File.Exists(tasks)
        && TimeUnit()
            .Matches(Encoding.UTF8.GetString(Disk.File(tasks).Content))
            .Select(match => match.Groups[1].Value)
            .Distinct()
            .ToArray()
            is [var unit]
            ? Frequencies.Parse(unit, tasks)
            : null;

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}-[0-9]{2}-")]
    private static partial Regex Round();

    [GeneratedRegex("\"time_unit\"\\s*:\\s*\"([a-z]+)\"")]
    private static partial Regex TimeUnit();
}
