using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using NodaTime;

namespace Archive.Formats.Submissions;

/// <summary>The Philadelphia Fed's list of the deadlines of its Survey of Professional Forecasters.</summary>
internal static partial class SpfDeadlines
{
    public const string FileName = "spf-release-dates.txt";

    /// <summary>By survey, from the list that the user names, else from the one beside the file, if any.</summary>
    public static Dictionary<TimePeriod, LocalDate> Read(SubmissionSheet sheet)
    {
        if (sheet.Options.IsUpload)
            return [];

        var path = sheet.Options.Dates ?? Path.Combine(Path.GetDirectoryName(sheet.File.Place) ?? "", FileName);
        if (sheet.Options.Dates is null && !File.Exists(path))
            return [];

        var deadlines = Parse(Encoding.Latin1.GetString(Disk.File(path).Content), path);
        if (deadlines.Count == 0)
            throw new RefusalException(
                "submit.dates",
                "It lists no survey deadline.",
                $"Name the Bank's {FileName}.",
                path
            );

        sheet.Notes.Add($"Origins are the surveys' deadlines in {path}.");
        return deadlines;
    }

    private static Dictionary<TimePeriod, LocalDate> Parse(string text, string path)
    {
        var deadlines = new Dictionary<TimePeriod, LocalDate>();
        var year = 0;
        foreach (var (index, line) in text.Split('\n').Index())
        {
            var match = DeadlineLine().Match(line);
            if (!match.Success)
                continue;

            // Only each year's first line has the year.
            if (match.Groups["year"].Success)
                year = int.Parse(match.Groups["year"].Value, CultureInfo.InvariantCulture);

            if (year == 0 || !PeriodText.TryParse(match.Groups["deadline"].Value, DateOrder.MonthFirst, out var day))
                throw new RefusalException(
                    "submit.dates",
                    "This line does not give a survey and its deadline.",
                    "Write it as: 1991 Q1  2/16/91  2/21/91.",
                    $"{path}:{index + 1}"
                );

            var quarter = match.Groups["quarter"].Value[0] - '0';
            deadlines[TimePeriod.Quarter(year, quarter)] = day.FirstDay;
        }

        return deadlines;
    }

    [GeneratedRegex(@"^\s*(?<year>[0-9]{4})?\s*Q(?<quarter>[1-4])\s+(?<deadline>[0-9/]+)")]
    private static partial Regex DeadlineLine();
}
