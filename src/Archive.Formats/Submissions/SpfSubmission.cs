using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using NodaTime;

namespace Archive.Formats.Submissions;

/// <summary>
/// The Philadelphia Fed's Survey of Professional Forecasters. A row is a survey; a column's suffix is 1 for the quarter
/// before it, 2 for its own, 3 to 6 for later ones, and A to D for the average of its own year and later ones. The
/// origin is the survey's deadline, the last day whose news a forecaster could use.
/// </summary>
internal sealed partial class SpfSubmission : ISubmissionLayout
{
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

    public bool IsHeader(string[] keys) =>
        keys.Contains("year") && keys.Contains("quarter") && keys.Any(QuarterColumn().IsMatch);

    public IEnumerable<Claim> Read(SubmissionSheet sheet)
    {
        var columns = ForecastColumns(sheet);
        var values = sheet.Numbers(columns);
        var deadlines = SpfDeadlines.Read(sheet);
        var personColumn = sheet.Column("id");
        var consensusModel = ConsensusModelName(sheet);

        foreach (var row in sheet.Rows)
        {
            var year = sheet.Integer(row, sheet.Column("year"), 1900, 9000);
            var quarter = sheet.Integer(row, sheet.Column("quarter"), 1, 4);
            var survey = TimePeriod.Quarter(year, quarter);
            if (OriginOf(survey, deadlines, sheet) is not { } origin)
                continue;

            foreach (var (column, cells) in columns.Zip(values))
            {
                var key = sheet.Keys[column];
                var period = PeriodOf(survey, suffix: key[^1]);
                var (label, transform) = TargetOf(variable: key[..^1], sheet.Keys);
                var model = personColumn < 0 ? consensusModel : $"spf-{sheet.RequiredText(row, personColumn)}";
                yield return new Claim(model, origin, label, period, cells[row], sheet.Place(row))
                {
                    Transform = transform,
                    IsHistory = period.LastDay < survey.FirstDay,
                };
            }
        }
    }

    private static string ConsensusModelName(SubmissionSheet sheet)
    {
        var names = Words.Fold(sheet.Grid.Sheet + sheet.File.Name);
        if (names.Contains("median", StringComparison.Ordinal))
            return "spf-median";

        return names.Contains("mean", StringComparison.Ordinal) ? "spf-mean" : "spf";
    }

    /// <summary>Null, with a note, for a survey that was taken too late to be a forecast.</summary>
    private static Publication? OriginOf(
        TimePeriod survey,
        Dictionary<TimePeriod, LocalDate> deadlines,
        SubmissionSheet sheet
    )
    {
        if (!deadlines.TryGetValue(survey, out var deadline))
        {
            sheet.Notes.Add(
                $"A survey with no known deadline is assumed to close on the {AssumedDay}th of its middle month; "
                    + $"--dates names the Bank's list, {SpfDeadlines.FileName}."
            );
            var assumed = survey.FirstDay.PlusMonths(1).PlusDays(AssumedDay - 1);
            return new Publication(Moment.EndOf(assumed), Basis.Assumed);
        }

        if (deadline > survey.LastDay)
        {
            sheet.Notes.Add($"The survey of {survey} was taken after its quarter had ended, and was passed over.");
            return null;
        }

        return new Publication(Moment.EndOf(deadline), Basis.Stated);
    }

    private static TimePeriod PeriodOf(TimePeriod survey, char suffix)
    {
        if (char.IsAsciiDigit(suffix))
            return survey.Plus(suffix - '2');

        var yearsEarly = AskedAboutLastYear.Contains(survey) ? 1 : 0;
        return TimePeriod.Year(survey.FirstDay.Year).Plus(suffix - 'a' - yearsEarly);
    }

    private static (string Label, string Transform) TargetOf(string variable, string[] keys)
    {
        // The files of growth put a D before each name, and have no column for the quarter before the survey.
        var isGrowth = variable[0] == 'd' && !keys.Contains($"{variable}1");
        var name = isGrowth ? variable[1..] : variable;
        var label = variable == "dempb" ? "EMP" : name.ToUpperInvariant();
        var isRate = isGrowth || AlreadyRates.Contains(variable);
        return (label, isRate ? "pca" : "");
    }

    /// <summary>Those of quarters, or those of years where the user asks for that frequency.</summary>
    private static int[] ForecastColumns(SubmissionSheet sheet)
    {
        if (sheet.Keys.Contains("dempa2"))
        {
            sheet.Notes.Add(
                "The average monthly change of employment is no transform of a quarterly series, and was passed over."
            );
            return [];
        }

        var yearColumns = sheet.ColumnsWhere(key => IsYearColumn(key, sheet.Keys));
        if (sheet.Options.Reading.Frequency == Frequency.Annual)
            return AnnualAverageColumns(sheet, yearColumns);

        if (yearColumns.Length > 0)
            sheet.Notes.Add(
                "Forecasts of calendar years were passed over; "
                    + "--frequency annual takes them in place of the quarters."
            );

        return sheet.ColumnsWhere(QuarterColumn().IsMatch);
    }

    private static int[] AnnualAverageColumns(SubmissionSheet sheet, int[] yearColumns)
    {
        var averages = Array.FindAll(yearColumns, column => !AlreadyRates.Contains(sheet.Keys[column][..^1]));
        if (averages.Length < yearColumns.Length)
            sheet.Notes.Add(
                "The yearly forecasts of CPI and PCE inflation run from fourth quarter to fourth quarter, "
                    + "not over averages, and were passed over."
            );

        if (yearColumns.Length == 0)
            sheet.Notes.Add("Only the files of levels have forecasts of calendar years.");

        return averages;
    }

    private static bool IsYearColumn(string key, string[] keys) =>
        key != "" && key[^1] is >= 'a' and <= 'd' && keys.Contains($"{key[..^1]}2");

    [GeneratedRegex("^[a-z]+[1-6]$")]
    private static partial Regex QuarterColumn();
}
