using System.Globalization;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>Which columns of a table hold series, and what these are called.</summary>
internal static class ValueColumns
{
    private static readonly string[] TimeParts =
    [
        "year",
        "ano",
        "month",
        "mes",
        "quarter",
        "trimestre",
        "semestre",
        "week",
        "semana",
        "day",
        "dia",
        "horizon",
        "forecasthorizon",
    ];

    /// <summary>Those of the columns that <see cref="HoldsValues"/> accepts.</summary>
    public static int[] Among(DatedTable table, IEnumerable<int> columns) =>
        [.. columns.Where(column => HoldsValues(table, column))];

    /// <summary>True for numbers, other than row numbers and the parts of a date that is also written whole.</summary>
    public static bool HoldsValues(DatedTable table, int column) =>
        !table.IsText(column) && !IsScaffolding(table, column);

    /// <summary>
    /// A lone column named "value", or not at all, takes the file's name. A repeated name takes a number.
    /// </summary>
    public static (int Index, string Name)[] Named(DatedTable table, int[] columns, Draft draft)
    {
        if (columns.Length == 1 && HasNoOwnName(table, columns[0]))
            return [(columns[0], draft.FallbackName)];

        var unnamed = columns.FirstOrDefault(column => table.Names[column].Length == 0, -1);
        if (unnamed >= 0)
            throw new RefusalException(
                "table.unnamed_column",
                $"Column {unnamed + 1} holds numbers and has no name.",
                "Name each series in a row above the data.",
                table.HeaderPlace
            );

        var written = Array.ConvertAll(columns, column => table.Names[column]);
        var unique = NumberRepeats(written);
        var renamed = unique.Where((name, i) => name != written[i]).ToArray();
        if (renamed.Length > 0)
            draft.Notes.Add($"Repeated names were numbered: {Words.QuoteSome(renamed)}.");

        return [.. columns.Zip(unique)];
    }

    public static Metadata Describe(DatedTable table, int column)
    {
        var metadata = Metadata.None;
        foreach (var (key, row) in table.Descriptions)
            metadata = Descriptions.With(metadata, key, table.Grid, row, column);

        return metadata;
    }

    public static void NoteUnused(DatedTable table, IEnumerable<int> used, Draft draft)
    {
        var unused = table
            .OtherColumns.Except(used)
            .Where(column => !table.IsEmpty(column))
            .Select(column => table.Names[column].Length > 0 ? table.Names[column] : $"column {column + 1}")
            .ToArray();
        if (unused.Length > 0)
            draft.Notes.Add($"Columns that hold no series were passed over: {Words.QuoteSome(unused)}.");
    }

    private static bool HasNoOwnName(DatedTable table, int column) =>
        table.Names[column].Length == 0 || ColumnNames.Value.Contains(table.Keys[column]);

    /// <summary>A second "a" becomes "a (2)", or takes the next number that no other column's name has.</summary>
    private static string[] NumberRepeats(string[] names)
    {
        var taken = names.ToHashSet();
        var lastNumbers = new Dictionary<string, int>();
        var unique = names.ToArray();
        foreach (var (i, name) in names.Index())
        {
            if (lastNumbers.TryAdd(name, 1))
                continue;

            do
            {
                lastNumbers[name]++;
                unique[i] = $"{name} ({lastNumbers[name]})";
            } while (!taken.Add(unique[i]));
        }

        return unique;
    }

    private static bool IsScaffolding(DatedTable table, int column)
    {
        var key = table.Keys[column];
        if (column == 0 && key is "" or "unnamed0" or "x" or "index" && HoldsRowNumbers(table, column))
            return true;

        return table.Names[column].Length == 0 ? table.IsEmpty(column) : TimeParts.Contains(key);
    }

    /// <summary>True for the row numbers that R and pandas write: whole numbers, each once.</summary>
    private static bool HoldsRowNumbers(DatedTable table, int column)
    {
        var numbers = new HashSet<int>();
        foreach (var text in table.Texts(column))
        {
            var isWhole = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
            if (!isWhole || !numbers.Add(number))
                return false;
        }

        return table.Names[column].Length == 0 || numbers.Max() <= numbers.Count;
    }
}
