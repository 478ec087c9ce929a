using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;
using NodaTime;

namespace Archive.Formats.Layouts;

/// <summary>
/// The first and last day on which each row's value was in force. FRED clips these intervals to the window asked for:
/// its first day is only a day on which a value was seen, and its last day ends nothing.
/// </summary>
internal sealed class RealTimeIntervals
{
    /// <summary>31 December 9999 as a spreadsheet's day number.</summary>
    private const string LastSerialDay = "2958465";

    private readonly LocalDate[] _starts;
    private readonly LocalDate[] _ends;
    private readonly LocalDate? _windowStart;
    private readonly LocalDate _windowEnd;

    /// <summary>True when every interval is a single day, on which the value was merely seen.</summary>
    private readonly bool _areSightings;

    private RealTimeIntervals(LocalDate[] starts, LocalDate[] ends, IReadOnlyDictionary<string, string>? envelope)
    {
        _starts = starts;
        _ends = ends;
        if (TimePeriod.TryParse(envelope?.GetValueOrDefault("realtime_start") ?? "", out var start))
            _windowStart = start.FirstDay;

        _windowEnd = ends.Max();
        _areSightings = starts.SequenceEqual(ends);
        AreFirstReleases = envelope?.GetValueOrDefault("output_type") == "4";
    }

    /// <summary>True for a reply that leaves out all revisions.</summary>
    public bool AreFirstReleases { get; }

    public bool AreAllOneDay => _areSightings && _starts.Min() == _windowEnd;

    public static RealTimeIntervals Read(DatedTable table, int startColumn, Draft draft)
    {
        var starts = ReadDays(table, startColumn, draft);
        var ends = ReadDays(table, table.Keys.Find(ColumnNames.VintageEnd), draft);
        for (var i = 0; i < starts.Length; i++)
        {
            if (starts[i] > ends[i] || starts[i] == LocalDate.MaxIsoValue)
                throw new RefusalException(
                    "interval.reversed",
                    "This row's real-time period has no start, or ends before it starts.",
                    "Correct its dates.",
                    table.Place(i)
                );
        }

        return new RealTimeIntervals(starts, ends, table.Grid.Envelope);
    }

    public LocalDate Start(int index) => _starts[index];

    /// <summary>True when no day lies between the two intervals.</summary>
    public bool Adjoin(int earlier, int later) => _starts[later].PlusDays(-1) <= _ends[earlier];

    public Publication PublishedAt(int index) => On(_starts[index]);

    /// <summary>
    /// When the value was withdrawn, if no other followed it. Null where its end shows no withdrawal.
    /// </summary>
    public Publication? WithdrawnAt(int index)
    {
        if (_ends[index] >= _windowEnd || AreFirstReleases || _areSightings)
            return null;

        return On(_ends[index].PlusDays(1));
    }

    /// <summary>An open end is the last day there is.</summary>
    private static LocalDate[] ReadDays(DatedTable table, int column, Draft draft)
    {
        var texts = table.Texts(column);
        var closed = Enumerable.Range(0, texts.Length).Where(i => !IsOpenEnd(texts[i])).ToArray();
        var closedTexts = Array.ConvertAll(closed, i => texts[i]);
        var periods = draft.Cells.Periods(closedTexts, at => table.Place(closed[at]), DateOrder.MonthFirst);

        var days = Enumerable.Repeat(LocalDate.MaxIsoValue, texts.Length).ToArray();
        foreach (var (i, period) in closed.Zip(periods))
            days[i] = period.LastDay;

        return days;
    }

    private static bool IsOpenEnd(string text) =>
        text is "" or LastSerialDay || NumberText.IsMissing(text) || text.Contains("9999", StringComparison.Ordinal);

    private Publication On(LocalDate day) =>
        new(Moment.EndOf(day), day == _windowStart || _areSightings ? Basis.Observed : Basis.Stated);
}
