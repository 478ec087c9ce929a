using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// The Focus survey as Olinda serves it and as its clients save it: a row for each indicator, survey day and reference
/// period.
/// </summary>
internal sealed class FocusRecordsLayout : ILayout
{
    private static readonly string[] Indicator = ["indicador", "indicator", "indic"];
    private static readonly string[] Reference =
    [
        "datareferencia",
        "referencedate",
        "referencemonth",
        "referenceyear",
        "reference",
    ];
    private static readonly string[] Meeting = ["reuniao", "meeting"];
    private static readonly string[] Smoothed = ["suavizada", "smoothed"];
    private static readonly string[] Base = ["basecalculo", "basis", "base"];

    public string Name => "focus";

    public Action? Match(Sheet sheet)
    {
        var table = sheet.Table;
        if (table is null || !table.Has(Indicator) || !table.Has("mediana", "median", "media", "mean"))
            return null;

        var isFocus = table.Has([.. Reference, .. Meeting, .. Smoothed]) || sheet.IsNamed(this);
        return isFocus ? () => Read(table, sheet.Draft) : null;
    }

    private static void Read(DatedTable table, Draft draft)
    {
        var statistics = FocusSurvey
            .Statistics.Select(statistic => (statistic.Name, Column: table.Keys.Find(statistic.Keys)))
            .Where(statistic => statistic.Column >= 0)
            .ToArray();
        var days = table.Periods(DateOrder.DayFirst);
        var references = ReadReferences(table, draft);
        var numbers = table.Numbers([.. statistics.Select(statistic => statistic.Column)]);

        var labels = new FocusRowLabels(table, hasReferences: references is not null);
        var hasBase = table.Has(Base);
        var seen = new HashSet<(string Indicator, string Marks, TimePeriod Day, TimePeriod? Reference)>();
        var survey = new FocusSurvey(draft, table.Grid);
        for (var i = 0; i < days.Length; i++)
        {
            var indicator = labels.IndicatorOf(i);
            var marks = labels.MarksOf(i);
            if (!hasBase && !seen.Add((indicator, marks, days[i], references?[i])))
            {
                marks = Join(marks, "second");
                draft.Notes.Add(
                    "It lacks the column baseCalculo, so its keys come twice. "
                        + "The second row of each went to series marked .second; "
                        + "the file does not say which is the 30-day base."
                );
            }

            foreach (var (statistic, cells) in statistics.Zip(numbers))
            {
                var variant = Join(marks, statistic.Name);
                survey.Add(indicator, variant, days[i].FirstDay, references?[i], cells[i], table.Rows[i]);
            }
        }

        survey.AddToDraft();
    }

    private static string Join(params string[] parts) => string.Join('.', parts.Where(part => part.Length > 0));

    /// <summary>Olinda writes a month as 01/2027 and a quarter as 1/2027.</summary>
    private static TimePeriod[]? ReadReferences(DatedTable table, Draft draft)
    {
        if (!table.Has(Reference))
            return null;

        var texts = table.Texts(table.Keys.Find(Reference));
        var hasUnpaddedMonths = texts.Any(text => text is [>= '5' and <= '9', '/', ..]);
        if (!hasUnpaddedMonths)
            texts = Array.ConvertAll(texts, text => IsQuarter(text) ? "Q" + text : text);

        var periods = draft.Cells.Periods(texts, table.Place, DateOrder.DayFirst);
        return Array.ConvertAll(periods, FocusSurvey.AsReference);
    }

    private static bool IsQuarter(string text) => text.Length == 6 && text[0] is >= '1' and <= '4' && text[1] == '/';

    /// <summary>The columns that name a row's series. One that the file lacks reads as empty.</summary>
    private sealed class FocusRowLabels(DatedTable table, bool hasReferences)
    {
        private readonly string[] _indicators = Texts(table, Indicator);
        private readonly string[] _details = Texts(table, "indicadordetalhe", "indicdetail", "detail");
        private readonly string[] _meetings = Texts(table, Meeting);
        private readonly string[] _smoothed = Texts(table, Smoothed);
        private readonly string[] _bases = Texts(table, Base);
        private readonly string[] _rankings = Texts(table, "tipocalculo", "typecalc");
        private readonly string _monthsAhead = IsFor24Months(table) ? "24m" : "12m";

        public string IndicatorOf(int index)
        {
            if (_indicators[index].Length == 0)
                throw new RefusalException(
                    "table.no_series",
                    "This row names no indicator.",
                    "Fill it in, or remove the row.",
                    table.Place(index)
                );

            var detail = NumberText.IsMissing(_details[index]) ? "" : _details[index];
            return Join(_indicators[index], detail);
        }

        /// <summary>What tells the row from others of its indicator, such as <c>12m.smoothed.5d</c>.</summary>
        public string MarksOf(int index)
        {
            var isSmoothed = Words.Fold(_smoothed[index]) is "s" or "sim" or "y" or "yes" or "true" or "1";
            var ranking = _rankings[index].Length > 0 ? $"top5{_rankings[index]}" : "";
            var fiveDayBase = _bases[index] is "1" or "1.0" ? "5d" : "";
            return Join(HorizonOf(index), isSmoothed ? "smoothed" : "", ranking, fiveDayBase);
        }

        private static string[] Texts(DatedTable table, params string[] names) => table.Texts(table.Keys.Find(names));

        private static bool IsFor24Months(DatedTable table) =>
            table.Grid.Envelope?.Values.Any(text => text.Contains("24Meses", StringComparison.Ordinal)) == true;

        private string HorizonOf(int index)
        {
            if (hasReferences)
                return "";

            return _meetings[index].Length > 0 ? _meetings[index].Replace('/', '-') : _monthsAhead;
        }
    }
}
