using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>The Focus survey as Olinda serves it and as its clients save it: a row for each indicator, survey day and reference period.</summary>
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

    public Action? Match(Sheet sheet) =>
        sheet.Table is { } table
        && table.Has(Indicator)
        && table.Has("mediana", "median", "media", "mean")
        && (table.Has([.. Reference, .. Meeting, .. Smoothed]) || sheet.IsNamed(this))
            ? () => Read(table, sheet.Draft)
            : null;

    private static void Read(DatedTable table, Draft draft)
    {
        var statistics = FocusSurvey
            .Statistics.Select(statistic => (statistic.Name, Column: table.Keys.Find(statistic.Keys)))
            .Where(statistic => statistic.Column >= 0)
            .ToArray();
        var days = table.Periods(DateOrder.DayFirst);
        var references = References(table, draft);
        var numbers = table.Numbers([.. statistics.Select(statistic => statistic.Column)]);
        string[] Column(params string[] names) => table.Texts(table.Keys.Find(names));
        var indicators = Column(Indicator);
        var details = Column("indicadordetalhe", "indicdetail", "detail");
        var meetings = Column(Meeting);
        var smoothed = Column(Smoothed);
        var bases = Column(Base);
        var rankings = Column("tipocalculo", "typecalc");
        var survey = new FocusSurvey(draft, table.Grid);
        var seen = new HashSet<(string, string, TimePeriod, TimePeriod?)>();
        var twelveMonths =
            table.Grid.Envelope?.Values.Any(text => text.Contains("24Meses", StringComparison.Ordinal)) == true
                ? "24m"
                : "12m";
        for (var i = 0; i < days.Length; i++)
        {
            if (indicators[i].Length == 0)
                throw new RefusalException(
                    "table.no_series",
                    "This row names no indicator.",
                    "Fill it in, or remove the row.",
                    table.Place(i)
                );
            var indicator = Join(indicators[i], NumberText.IsMissing(details[i]) ? "" : details[i]);
            var marks = Join(
                references is not null ? ""
                    : meetings[i].Length > 0 ? meetings[i].Replace('/', '-')
                    : twelveMonths,
                Words.Fold(smoothed[i]) is "s" or "sim" or "y" or "yes" or "true" or "1" ? "smoothed" : "",
                rankings[i].Length > 0 ? $"top5{rankings[i]}" : "",
                bases[i] is "1" or "1.0" ? "5d" : ""
            );
            if (!table.Has(Base) && !seen.Add((indicator, marks, days[i], references?[i])))
            {
                marks = Join(marks, "second");
                draft.Notes.Add(
                    "It lacks the column baseCalculo, so its keys come twice. "
                        + "The second row of each went to series marked .second; the file does not say which is the 30-day base."
                );
            }

            foreach (var (statistic, cells) in statistics.Zip(numbers))
                survey.Add(
                    indicator,
                    Join(marks, statistic.Name),
                    days[i].FirstDay,
                    references?[i],
                    cells[i],
                    table.Rows[i]
                );
        }

        survey.AddToDraft();
    }

    private static string Join(params string[] parts) => string.Join('.', parts.Where(part => part.Length > 0));

    /// <summary>Olinda writes a month as 01/2027 and a quarter as 1/2027. A whole date stands for its month.</summary>
    private static TimePeriod[]? References(DatedTable table, Draft draft)
    {
        if (!table.Has(Reference))
            return null;
        var texts = table.Texts(table.Keys.Find(Reference));
        if (!texts.Any(text => text is [>= '5' and <= '9', '/', ..]))
            texts = Array.ConvertAll(texts, text => text is [>= '1' and <= '4', '/', _, _, _, _] ? "Q" + text : text);
        return Array.ConvertAll(draft.Cells.Periods(texts, table.Place, DateOrder.DayFirst), period =>
            period.Frequency.IsDated() ? period.As(Frequency.Monthly) : period
        );
    }
}
