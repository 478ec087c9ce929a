using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using NodaTime;

namespace Archive.Formats.Layouts;

/// <summary>
/// Turns the Focus survey's statistics into series. A week's days are all published on the first business day of the
/// next. Each statistic is kept twice: by reference period, with a vintage each week, and by survey day at a fixed
/// horizon, as in <c>IPCA.monthly.median.h1</c>.
/// </summary>
internal sealed class FocusSurvey(Draft draft, Grid grid)
{
    /// <summary>Each statistic's name in a series, and its folded names in files.</summary>
    public static readonly (string Name, string[] Keys)[] Statistics =
    [
        ("median", ["mediana", "median"]),
        ("mean", ["media", "mean"]),
        ("sd", ["desviopadrao", "sd", "stddev"]),
        ("cv", ["coeficientevariacao", "coeficientedevariacao"]),
        ("min", ["minimo", "min", "minimum"]),
        ("max", ["maximo", "max", "maximum"]),
        ("respondents", ["numerorespondentes", "nrespondents", "respondents"]),
    ];

    private readonly CellCollector _collector = new(draft, grid);
    private readonly OrderedDictionary<WeeklyCell, DailyAnswer> _lastOfWeek = [];
    private readonly Dictionary<LocalDate, LocalDate> _publishedBySurveyDay = [];

    /// <summary>As a reference period, a whole date stands for its month.</summary>
    public static TimePeriod AsReference(TimePeriod written) =>
        written.Frequency.IsDated() ? written.As(Frequency.Monthly) : written;

    /// <param name="variant">
    /// What follows the reference's frequency in the name: the statistic, after any other marks.
    /// </param>
    /// <param name="reference">
    /// Null for an expectation with no period of its own, such as that of the next twelve months.
    /// </param>
    public void Add(string indicator, string variant, LocalDate day, TimePeriod? reference, double value, int row)
    {
        if (double.IsNaN(value))
            return;

        var published = PublicationDay(day);
        var surveyDay = TimePeriod.Containing(day, Frequency.Daily);
        if (reference is not { } period)
        {
            Collect($"{indicator}.{variant}", Moment.EndOf(published), surveyDay, value, row);
            return;
        }

        var name = $"{indicator}.{period.Frequency.Name()}.{variant}";
        var weekly = new WeeklyCell(name, published, period);
        if (!_lastOfWeek.TryGetValue(weekly, out var last) || last.Day < day)
            _lastOfWeek[weekly] = new DailyAnswer(day, value, row);

        var horizon = period.Since(TimePeriod.Containing(day, period.Frequency));
        Collect(FormattableString.Invariant($"{name}.h{horizon}"), Moment.EndOf(published), surveyDay, value, row);
    }

    public void AddToDraft()
    {
        draft.SuggestDataset("focus");
        CollectWeeks();
        _collector.AddToDraft(Coverage.Partial);

        draft.Notes.Add(
            "Its dates are survey days; each is assumed published on the first business day of the next week."
        );
        if (_lastOfWeek.Count > 0)
            draft.Notes.Add(
                "Each statistic is a series by reference period, and a daily series for each horizon: "
                    + ".h0 is the survey day's own period, .h1 the next."
            );
    }

    private LocalDate PublicationDay(LocalDate surveyDay)
    {
        if (_publishedBySurveyDay.TryGetValue(surveyDay, out var published))
            return published;

        published = BrazilianCalendar.OnOrAfter(surveyDay.Next(IsoDayOfWeek.Monday));
        _publishedBySurveyDay[surveyDay] = published;
        return published;
    }

    /// <summary>
    /// A file that stops in mid-week is dated some seconds early, so that a file with the rest of that week supersedes
    /// it.
    /// </summary>
    private void CollectWeeks()
    {
        var lastDay = _publishedBySurveyDay.Keys.DefaultIfEmpty().Max();
        var stopsInMidWeek = BrazilianCalendar.OnOrAfter(lastDay.PlusDays(1)) < lastDay.Next(IsoDayOfWeek.Monday);
        var earlyTime = new LocalTime(23, 59, 50 + (int)lastDay.DayOfWeek);
        foreach (var (cell, answer) in _lastOfWeek)
        {
            var isUnfinished = stopsInMidWeek && cell.Published > lastDay;
            var when = isUnfinished ? Moment.Local(cell.Published.At(earlyTime)) : Moment.EndOf(cell.Published);
            Collect(cell.Series, when, cell.Reference, answer.Value, answer.Row);
        }
    }

    private void Collect(string name, Moment when, TimePeriod period, double value, int row)
    {
        _collector.Series(name, row).Frequency = period.Frequency;
        _collector.Add(name, new Publication(when, Basis.Assumed), period, value, row);
    }

    private readonly record struct WeeklyCell(string Series, LocalDate Published, TimePeriod Reference);

    private readonly record struct DailyAnswer(LocalDate Day, double Value, int Row);
}
