using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>A column that holds one vintage of one series.</summary>
internal sealed record VintageColumn(int Index, VintageHeader Header)
{
    /// <summary>
    /// Leaves out columns of text and ALFRED's open end. A column of numbers that names no vintage is refused.
    /// </summary>
    /// <param name="headers">What each column's name says, or null.</param>
    public static VintageColumn[] FindAll(DatedTable table, int[] columns, VintageHeader?[] headers, Notes notes)
    {
        var months = Array.ConvertAll(headers, MonthOf);
        var found = new List<VintageColumn>();
        foreach (var (i, column) in columns.Index())
        {
            var header = headers[i];
            if (MistypedMonth(months, i) is { } meant && headers[i - 1] is { Series: "" } before)
            {
                notes.Add(
                    $"The vintage labelled {Words.Quote(table.Names[column])} stands between "
                        + $"{months[i - 1]} and {months[i + 1]}, and was read as {meant}."
                );
                header = before with { Label = meant.ToString() };
            }

            if (header is null && !table.IsText(column))
                throw new RefusalException(
                    "vintage.unreadable",
                    $"Column {Words.Quote(table.Names[column])} names no vintage, as the others do.",
                    "Correct or remove it, or read every column as a series with --format wide.",
                    table.HeaderPlace
                );

            if (header is not null && header.Label != VintageHeader.OpenEnd)
                found.Add(new VintageColumn(column, header));
        }

        return [.. found];
    }

    private static TimePeriod? MonthOf(VintageHeader? header)
    {
        var period = PeriodText.ParseOrNull(header?.Label, DateOrder.DayFirst);
        return period?.Frequency == Frequency.Monthly ? period : null;
    }

    /// <summary>
    /// A mistyped label is put right where its neighbours leave room for just one month, as in the ONS's own file.
    /// </summary>
    private static TimePeriod? MistypedMonth(TimePeriod?[] months, int i)
    {
        if (i == 0 || i + 1 == months.Length || months[i - 1] is not { } previous)
            return null;

        var due = previous.Plus(1);
        var next = months[i + 1];
        var fitsAsWritten = months[i] == previous || months[i] == due || months[i] == next;
        return next == due.Plus(1) && !fitsAsWritten ? due : null;
    }
}
