using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using NodaTime;

namespace Archive.Formats.Submissions;

/// <summary>
/// The Philadelphia Fed's Survey of Professional Forecasters. A row is a survey; a column's suffix is 1 for the quarter before it, 2 for its own,
/// 3 to 6 for later ones, and A to D for the average of its own year and later ones.
/// The origin is the survey's deadline, the last day whose news a forecaster could use.
/// </summary>
internal sealed partial class SpfSubmission : ISubmissionLayout
{
    private const string DatesFile = "spf-release-dates.txt";
    private const int AssumedDay = 15;

    private static readonly string[] AlreadyRates = ["cpi", "corecpi", "pce", "corepce"];

    /// <summary>The surveys whose years start one early.</summary>
    private static readonly TimePeriod[] AskedAboutLastYear =
    [
        TimePeriod.Quarter(1985, 1),
        TimePeriod.Quarter(1986, 1),
        TimePeriod.Quarter(1990, 1),
    ];

    public string Name => "spf";

    public bool Heads(string[] keys) =>
        keys.Contains("year") && keys.Contains("quarter") && keys.Any(Quarterly().IsMatch);

    public IEnumerable<Claim> Read(SubmissionSheet sheet)
    {
        var columns = Columns(sheet);
        var values = sheet.Numbers(columns);
        var deadlines = Deadlines(sheet);
        var person = sheet.Column("id");
        var source = Words.Fold(sheet.Grid.Sheet + sheet.File.Name);
        var model =
            source.Contains("median", StringComparison.Ordinal) ? "spf-median"
            : source.Contains("mean", StringComparison.Ordinal) ? "spf-mean"
            : "spf";
        foreach (var row in sheet.Rows)
        {
            var survey = TimePeriod.Quarter(
                sheet.Integer(row, sheet.Column("year"), 1900, 9000),
                sheet.Integer(row, sheet.Column("quarter"), 1, 4)
            );
            var isKnown = deadlines.TryGetValue(survey, out var deadline);
            if (deadline > survey.LastDay)
            {
                sheet.Notes.Add($"The survey of {survey} was taken after its quarter had ended, and was passed over.");
                continue;
            }
            if (!isKnown)
                sheet.Notes.Add(
                    $"A survey with no known deadline is assumed to close on the {AssumedDay}th of its middle month; --dates names the Bank's list, {DatesFile}."
                );
            Publication origin = isKnown
                ? new(Moment.EndOf(deadline), Basis.Stated)
                : new(Moment.EndOf(survey.FirstDay.PlusMonths(1).PlusDays(AssumedDay - 1)), Basis.Assumed);
            foreach (var (column, cells) in columns.Zip(values))
            {
                var variable = sheet.Keys[column][..^1];
                var suffix = sheet.Keys[column][^1];
                var period = char.IsAsciiDigit(suffix)
                    ? survey.Plus(suffix - '2')
                    : TimePeriod
                        .Year(survey.FirstDay.Year)
                        .Plus(suffix - 'a' - (AskedAboutLastYear.Contains(survey) ? 1 : 0));
                var isGrowth = variable[0] == 'd' && !sheet.Keys.Contains($"{variable}1");
                var label = variable == "dempb" ? "EMP" : variable[(isGrowth ? 1 : 0)..].ToUpperInvariant();
                yield return new(
                    person < 0 ? model : $"spf-{sheet.Required(row, person)}",
                    origin,
                    label,
                    period,
                    cells[row],
                    sheet.Place(row)
                )
                {
                    Transform = isGrowth || AlreadyRates.Contains(variable) ? "pca" : "",
                    IsHistory = period.LastDay < survey.FirstDay,
                };
            }
        }
    }

    /// <summary>Those of quarters, or those of years where the user asks for that frequency.</summary>
    private static int[] Columns(SubmissionSheet sheet)
    {
        int[] Where(Func<string, bool> holds) =>
            [.. Enumerable.Range(0, sheet.Keys.Length).Where(column => holds(sheet.Keys[column]))];
        if (sheet.Keys.Contains("dempa2"))
        {
            sheet.Notes.Add(
                "The average monthly change of employment is no transform of a quarterly series, and was passed over."
            );
            return [];
        }

        var years = Where(key => key is [.. var variable, >= 'a' and <= 'd'] && sheet.Keys.Contains($"{variable}2"));
        if (sheet.Options.Reading.Frequency != Frequency.Annual)
        {
            if (years.Length > 0)
                sheet.Notes.Add(
                    "Forecasts of calendar years were passed over; --frequency annual takes them in place of the quarters."
                );
            return Where(Quarterly().IsMatch);
        }

        var averages = Array.FindAll(years, column => !AlreadyRates.Contains(sheet.Keys[column][..^1]));
        if (averages.Length < years.Length)
            sheet.Notes.Add(
                "The yearly forecasts of CPI and PCE inflation run from fourth quarter to fourth quarter, not over averages, and were passed over."
            );
        if (years.Length == 0)
            sheet.Notes.Add("Only the files of levels have forecasts of calendar years.");
        return averages;
    }

    /// <summary>From the list that the user names, else from the one beside the file. It has the year only on each year's first line.</summary>
    private static Dictionary<TimePeriod, LocalDate> Deadlines(SubmissionSheet sheet)
    {
        var path = sheet.Options.Dates ?? Path.Combine(Path.GetDirectoryName(sheet.File.Place) ?? "", DatesFile);
        var deadlines = new Dictionary<TimePeriod, LocalDate>();
        if (sheet.Options.IsUpload || (sheet.Options.Dates is null && !File.Exists(path)))
            return deadlines;
        var year = 0;
        foreach (var (index, line) in Encoding.Latin1.GetString(Disk.File(path).Content).Split('\n').Index())
        {
            if (DeadlineLine().Match(line) is not { Success: true } match)
                continue;
            year = match.Groups[1].Success ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : year;
            if (year == 0 || !PeriodText.TryParse(match.Groups[3].Value, DateOrder.MonthFirst, out var day))
                throw new RefusalException(
                    "submit.dates",
                    "This line does not give a survey and its deadline.",
                    "Write it as: 1991 Q1  2/16/91  2/21/91.",
                    $"{path}:{index + 1}"
                );
            deadlines[TimePeriod.Quarter(year, match.Groups[2].Value[0] - '0')] = day.FirstDay;
        }
        sheet.Notes.Add($"Origins are the surveys' deadlines in {path}.");
        return deadlines.Count > 0
            ? deadlines
            : throw new RefusalException(
                "submit.dates",
                "It lists no survey deadline.",
                $"Name the Bank's {DatesFile}.",
                path
            );
    }

    [GeneratedRegex("^[a-z]+[1-6]$")]
    private static partial Regex Quarterly();

    [GeneratedRegex(@"^\s*([0-9]{4})?\s*Q([1-4])\s+([0-9/]+)")]
    private static partial Regex DeadlineLine();
}
