using System.Globalization;
using Archive.Core;

namespace Archive.Cli.Terminal;

/// <summary>A table in aligned columns for people. Long numbers are rounded, and columns with nothing in them left out; CSV and JSON keep everything.</summary>
internal static class TextTable
{
    public static void Write(Table table, TextWriter writer)
    {
        if (table.Title is not null)
            writer.WriteLine(Messages.Harmless(table.Title) + "\n");
        var columns = Enumerable
            .Range(0, table.Columns.Count)
            .Where(column => table.Rows.Count == 0 || table.Rows.Any(row => row[column] is not null))
            .Select(column => Align(table.Columns[column], [.. table.Rows.Select(row => row[column])]))
            .ToArray();
        for (var line = 0; line < table.Rows.Count + 2; line++)
            writer.WriteLine(string.Join("  ", columns.Select(column => column[line])).TrimEnd());
    }

    private static string[] Align(string name, object?[] cells)
    {
        string[] texts = [Messages.Harmless(name), "", .. cells.Select(Text)];
        var width = texts.Max(text => text.Length);
        texts[1] = new string('─', width);
        var isNumeric = cells.All(cell => cell is null or double or int or long);
        return Array.ConvertAll(texts, text => isNumeric ? text.PadLeft(width) : text.PadRight(width));
    }

    private static string Text(object? cell) =>
        Table.Text(cell) is var text && cell is double number && text.Length > 12
            ? number.ToString(Math.Abs(number) is >= 1e4 and < 1e15 ? "F2" : "G6", CultureInfo.InvariantCulture)
            : Messages.Harmless(text).Replace('\n', ' ');
}
