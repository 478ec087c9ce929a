using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;
using NodaTime;

namespace Archive.Formats.Layouts;

/// <summary>Periods down the side and a column for each vintage: ALFRED's wide form, the Philadelphia Fed's workbooks, the ONS's and other triangles.</summary>
internal sealed partial class VintageColumnsLayout(string name, VintageStyle style) : ILayout
{
    public string Name => name;

    public Action? Match(Sheet sheet)
    {
        if (sheet.Table is not { } table)
            return null;
        var columns = table
            .OtherColumns.Where(column => table.Names[column].Length > 0)
            .Select(column => new Column(column, VintageHeader.Parse(table.Names[column])))
            .ToArray();
        var alike = columns.Count(column => column.Header?.Style == style);
        var isProved =
            alike > columns.Length / 2
            && (
                alike > 1
                || style == VintageStyle.Alfred
                || columns.All(column => column.Header?.Series.Length == 0)
                || (style == VintageStyle.Philadelphia && table.Labels[0] is [_, _, _, _, ':', ..])
            );
        return isProved || (sheet.IsNamed(this) && columns.Any(column => column.Header is not null))
            ? () => Read(table, columns, sheet.Draft)
            : null;
    }

    private void Read(DatedTable table, Column[] all, Draft draft)
    {
        if (style == VintageStyle.Alfred)
            draft.SuggestDataset("alfred");
        var columns = Mended(table, all, draft).Where(column => column.Header!.Label != "99991231").ToArray();
        var isAmerican = style != VintageStyle.Plain;
        var vintages = draft.Cells.Vintages([.. columns.Select(column => column.Header!.Label)], _ =>
            table.HeaderPlace
        );
        if (style == VintageStyle.Plain && table.Keys[table.PeriodColumn] == "time")
            vintages = draft.Cells.Unlabelled(vintages, period => period.FirstDay);
        var cells = table.Numbers([.. columns.Select(column => column.Index)], isAmerican ? DecimalMark.Point : null);
        var axis = new PeriodAxis(draft, table, table.Periods(isAmerican ? DateOrder.MonthFirst : null));
        var empty = Enumerable.Range(0, columns.Length).Where(i => !cells[i].Any(double.IsFinite)).ToArray();
        foreach (
            var series in Enumerable
                .Range(0, columns.Length)
                .Except(empty)
                .GroupBy(i =>
                    columns[i].Header!.Series is { Length: > 0 } own ? own : Titled(table) ?? draft.FallbackName
                )
        )
        {
            var frequency = axis.FrequencyOf(series.Key, [.. series.Select(i => cells[i])]);
            var stated = Apart(
                [
                    .. series.Select(i =>
                        (
                            Published: columns[i].Header!.Adjusted(vintages[i]),
                            Cells: axis.Lay(series.Key, cells[i], frequency, isShared: true)
                        )
                    ),
                ],
                draft
            );
            var areChanges =
                table.Grid.Envelope?.GetValueOrDefault("output_type") == "3"
                || (style == VintageStyle.Alfred && HoldOnlyChanges([.. stated.Select(vintage => vintage.Cells)]));
            if (areChanges)
                draft.Notes.Add("Its columns hold only new and revised values, so an empty cell changes nothing.");
            foreach (var (published, observations) in stated)
                draft.Add(
                    published,
                    areChanges ? Coverage.Partial : Coverage.NamedSeries,
                    series.Key,
                    areChanges ? WithoutGaps(observations) : observations,
                    Metadata.None
                );
        }

        if (empty.Length > 0)
            draft.Notes.Add(
                $"Vintages with no values were passed over: {Words.Some([.. empty.Select(i => table.Names[columns[i].Index])])}."
            );
        draft.Notes.Add(
            "Each column is a vintage"
                + (
                    vintages.All(vintage => vintage.Basis == Basis.Stated) ? "."
                    : style == VintageStyle.Philadelphia
                        ? ", assumed published on the last day of its month, or on the 15th of its quarter's middle month."
                    : ", assumed published on the last day of the period that names it."
                )
        );
        ValueColumns.NoteUnused(table, columns.Select(column => column.Index), draft);
    }

    /// <summary>
    /// A mistyped label is put right where its neighbours leave room for just one month, as in the ONS's own file. Other columns of numbers are refused.
    /// </summary>
    private static IEnumerable<Column> Mended(DatedTable table, Column[] columns, Draft draft)
    {
        var months = Array.ConvertAll(columns, column =>
            PeriodText.TryParse(column.Header?.Label, DateOrder.DayFirst, out var month)
            && month.Frequency == Frequency.Monthly
                ? month
                : default(TimePeriod?)
        );
        foreach (var (i, column) in columns.Index())
        {
            if (
                i > 0
                && i + 1 < columns.Length
                && columns[i - 1].Header is { Series: "" } before
                && months[i - 1]?.Plus(1) is { } due
                && months[i + 1] == due.Plus(1)
                && months[i] != due
                && months[i] != months[i - 1]
                && months[i] != months[i + 1]
            )
            {
                draft.Notes.Add(
                    $"The vintage labelled {Words.Quote(table.Names[column.Index])} stands between {months[i - 1]} and {months[i + 1]}, and was read as {due}."
                );
                yield return column with
                {
                    Header = before with { Label = due.ToString() },
                };
            }
            else if (column.Header is not null)
            {
                yield return column;
            }
            else if (!table.IsText(column.Index))
            {
                throw new RefusalException(
                    "vintage.unreadable",
                    $"Column {Words.Quote(table.Names[column.Index])} names no vintage, as the others do.",
                    "Correct or remove it, or read every column as a series with --format wide.",
                    table.HeaderPlace
                );
            }
        }
    }

    /// <summary>Two vintages under one month's label keep their order, a second apart.</summary>
    private static (Publication Published, Observations Cells)[] Apart(
        (Publication Published, Observations Cells)[] vintages,
        Draft draft
    )
    {
        foreach (
            var alike in Enumerable
                .Range(0, vintages.Length)
                .GroupBy(i => vintages[i].Published)
                .Where(group => group.Key.Basis == Basis.Assumed && group.Count() > 1)
                .ToArray()
        )
        {
            draft.Notes.Add(
                $"{alike.Count()} vintages are labelled alike and fall on {alike.Key.When}; they were kept in their order, a second apart."
            );
            foreach (var (later, i) in alike.Reverse().Skip(1).Index())
                vintages[i].Published = alike.Key with
                {
                    When = Moment.Local(alike.Key.When.Day.At(new LocalTime(23, 59, 59)).PlusSeconds(-later)),
                };
        }

        return [.. vintages.OrderBy(vintage => vintage.Published.When.In(DateTimeZone.Utc))];
    }

    /// <summary>ALFRED's "new and revised only": no column repeats the one before, and most start later than the first.</summary>
    private static bool HoldOnlyChanges(Observations[] vintages) =>
        vintages.Length > 2
        && vintages.Count(later => later.Start > vintages[0].Start) > vintages.Length / 2
        && !vintages
            .Zip(vintages.Skip(1))
            .Any(pair => pair.Second.Rows().Any(row => row.Value == pair.First[row.Period]));

    private static Observations WithoutGaps(Observations cells) =>
        Observations.Adopt(
            cells.Frequency,
            cells.Start,
            Array.ConvertAll(cells.Cells.ToArray(), cell => double.IsNaN(cell) ? Cell.Absent : cell)
        );

    /// <summary>The code in a title's brackets, as the ONS gives it.</summary>
    private static string? Titled(DatedTable table) =>
        table.HeaderRow > 0 && Code().Match(table.Grid.Text(0, 0)) is { Success: true } code
            ? code.Groups[1].Value
            : null;

    [GeneratedRegex(@"\(([A-Z][A-Z0-9]{3})\)")]
    private static partial Regex Code();

    private sealed record Column(int Index, VintageHeader? Header);
}
