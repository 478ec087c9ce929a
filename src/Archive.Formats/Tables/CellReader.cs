using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Grids;
using NodaTime;

namespace Archive.Formats.Tables;

/// <summary>
/// Reads periods, times and numbers a column at a time, since one cell often settles what another leaves in doubt.
/// </summary>
internal sealed class CellReader(ImportOptions options, Notes notes)
{
    public Notes Notes => notes;

    /// <param name="place">The place of each text.</param>
    /// <param name="customary">The layout's own order, for dates that do not show theirs.</param>
    public TimePeriod[] Periods(string[] texts, Func<int, string> place, DateOrder? customary = null) =>
        new PeriodColumn(texts, place, notes).Read(options, customary);

    /// <summary>Publication times: dates, times, or labels such as 2020-05.</summary>
    public Publication[] Vintages(string[] texts, Func<int, string> place, DateOrder? customary = null)
    {
        var labels = new PeriodColumn(texts, place, notes).Read(options with { Frequency = null }, customary);
        var parsed = new Dictionary<string, Publication>();
        var vintages = new Publication[texts.Length];
        for (var i = 0; i < texts.Length; i++)
        {
            if (!parsed.TryGetValue(texts[i], out var vintage))
            {
                vintage = VintageText.Of(labels[i], texts[i]) ?? throw UnreadableTime(texts[i], place(i));
                parsed[texts[i]] = vintage;
            }

            vintages[i] = vintage;
        }

        return vintages;
    }

    /// <summary>
    /// The R package reviser names a vintage by the first day of its quarter, before its data existed, and the Bank of
    /// England by the last. Dates that all lie on that edge of their periods are such labels; others stay as they are.
    /// </summary>
    public Publication[] ResolveLabels(Publication[] vintages, Func<TimePeriod, LocalDate> edge)
    {
        if (VintageText.AsLabels(vintages, edge) is not { } labels)
            return vintages;

        notes.Add(
            $"Dates such as {vintages[0].When} are labels of {labels[0].Frequency.Name()} vintages, "
                + "so each is assumed to be published on its period's last day."
        );
        return Array.ConvertAll(labels, VintageText.Of);
    }

    /// <summary>
    /// One <see cref="Cell"/> for each row of each column: absent where it is empty, missing where a mark says so.
    /// </summary>
    /// <param name="customary">The layout's own decimal mark, for numbers that do not show theirs.</param>
    /// <param name="symbols">The cell for each of the layout's own symbols, and null for any other text.</param>
    public double[][] Numbers(
        Grid grid,
        int[] rows,
        IReadOnlyList<int> columns,
        Func<int, string> name,
        DecimalMark? customary = null,
        Func<string, double?>? symbols = null
    ) => new NumberColumns(grid, rows, columns, name, notes).Read(options.DecimalMark, customary, symbols);

    private static RefusalException UnreadableTime(string text, string place) =>
        new(
            "time.unreadable",
            $"{Words.Quote(text)} is not a time.",
            "Write it as 2020-05-29T14:30Z or 2020-05-29T11:30-03:00.",
            place
        );
}
