using Archive.Core;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using NodaTime;

namespace Archive.Formats.Layouts;

/// <summary>
/// Turns the Focus survey's statistics into series. A week's days are all published on the first business day of the next.
/// Each statistic is kept twice: by reference period, with a vintage each week, and by survey day at a fixed horizon, as in <c>IPCA.monthly.median.h1</c>.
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

    private readonly CellCollector _panel = new(draft, grid);
    private readonly OrderedDictionary<
        (string Name, LocalDate Published, TimePeriod Reference),
        (LocalDate Day, double Value, int Row)
    > _weekly = [];
    private readonly Dictionary<LocalDate, LocalDate> _published = [];

    /// <param name="variant">What follows the reference's frequency in the name: the statistic, after any other marks.</param>
    /// <param name="reference">Null for an expectation with no period of its own, such as that of the next twelve months.</param>
    public void Add(string indicator, string variant, LocalDate day, TimePeriod? reference, double value, int row)
    {
        if (double.IsNaN(value))
            return;
        if (!_published.TryGetValue(day, out var published))
            published = _published[day] = BrazilianCalendar.OnOrAfter(day.Next(IsoDayOfWeek.Monday));
        var name = $"{indicator}.{variant}";
        if (reference is { } period)
        {
            name = $"{indicator}.{period.Frequency.Name()}.{variant}";
            if (!_weekly.TryGetValue((name, published, period), out var held) || held.Day < day)
                _weekly[(name, published, period)] = (day, value, row);
            name = FormattableString.Invariant($"{name}.h{period.Since(TimePeriod.Containing(day, period.Frequency))}");
        }

        Put(name, Moment.EndOf(published), TimePeriod.Containing(day, Frequency.Daily), value, row);
    }

    public void AddToDraft()
    {
        draft.SuggestDataset("focus");
        var lastDay = _published.Keys.DefaultIfEmpty().Max();
        var isWeekCut = BrazilianCalendar.OnOrAfter(lastDay.PlusDays(1)) < lastDay.Next(IsoDayOfWeek.Monday);
        foreach (var ((name, published, reference), (_, value, row)) in _weekly)
        {
            // A file that stops in mid-week is dated some seconds early, so that a file with the rest of that week supersedes it.
            var when =
                isWeekCut && published > lastDay
                    ? Moment.Local(published.At(new LocalTime(23, 59, 50 + (int)lastDay.DayOfWeek)))
                    : Moment.EndOf(published);
            Put(name, when, reference, value, row);
        }

        _panel.AddToDraft(Coverage.Partial);
        draft.Notes.Add(
            "Its dates are survey days; each is assumed published on the first business day of the next week."
        );
        if (_weekly.Count > 0)
            draft.Notes.Add(
                "Each statistic is a series by reference period, and a daily series for each horizon: .h0 is the survey day's own period, .h1 the next."
            );
    }

    private void Put(string name, Moment when, TimePeriod period, double value, int row)
    {
        _panel.Series(name, row).Frequency = period.Frequency;
        _panel.Add(name, new(when, Basis.Assumed), period, value, row);
    }
}
