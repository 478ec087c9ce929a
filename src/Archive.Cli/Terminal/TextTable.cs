using System.Globalization;
using Archive.Core;

namespace Archive.Cli.Terminal;

/// <summary>
/// A table in aligned columns for people. Long numbers are rounded, and columns with nothing in them left out; CSV
/// and JSON keep everything.
/// </summary>
internal static class TextTable
{
    private const int MaxNumberLength = 12;

    // The column's name, and the rule under it.
    private const int HeaderLines = 2;

    public static void Write(Table table, TextWriter writer)
    {
        if (table.Title is not null)
            writer.WriteLine(TerminalText.Sanitise(table.Title.English) + "\n");

        var columns = new List<string[]>();
        for (var column = 0; column < table.Columns.Count; column++)
        {
            var cells = table.Rows.Select(row => row[column]).ToArray();
            if (cells.Length == 0 || cells.Any(cell => cell is not null))
                columns.Add(Align(table.Columns[column], cells));
        }

        for (var line = 0; line < HeaderLines + table.Rows.Count; line++)
            writer.WriteLine(string.Join("  ", columns.Select(column => column[line])).TrimEnd());
    }

    /// <summary>The lines of one column, all of one width.</summary>
    private static string[] Align(string name, object?[] cells)
    {
        string[] lines = [TerminalText.Sanitise(name), "", .. cells.Select(Format)];
        var width = lines.Max(line => line.Length);
        lines[1] = new string('─', width);

        var isNumeric = cells.All(cell => cell is null or double or int or long);
        return Array.ConvertAll(lines, line => isNumeric ? line.PadLeft(width) : line.PadRight(width));
    }

    private static string Format(object? cell)
    {
        var text = Table.Text(cell);
        if (cell is not double number || text.Length <= MaxNumberLength)
            return TerminalText.Sanitise(text).Replace('\n', ' ');

        var format = Math.Abs(number) is >= 1e4 and < 1e15 ? "F2" : "G6";
        return number.ToString(format, CultureInfo.InvariantCulture);
    }
}
