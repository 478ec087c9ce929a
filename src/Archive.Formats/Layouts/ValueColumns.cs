using System.Globalization;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>Which columns of a table hold series, and what these are called.</summary>
internal static class ValueColumns
{
    /// <summary>The columns that hold numbers, less row numbers and the parts of a date that is also written whole.</summary>
    public static int[] Among(DatedTable table, IEnumerable<int> columns) =>
        [.. columns.Where(column => !table.IsText(column) && !IsScaffolding(table, column))];

    /// <summary>A lone column named "value", or not at all, takes the file's name. A repeated name takes a number.</summary>
    public static (int Index, string Name)[] Named(DatedTable table, int[] columns, Draft draft)
    {
        if (columns is [var only] && (table.Names[only].Length == 0 || ColumnNames.Value.Contains(table.Keys[only])))
            return [(only, draft.FallbackName)];
        if (columns.FirstOrDefault(column => table.Names[column].Length == 0, -1) is var unnamed and >= 0)
            throw new RefusalException(
                "table.unnamed_column",
                $"Column {unnamed + 1} holds numbers and has no name.",
                "Name each series in a row above the data.",
                table.HeaderPlace
            );
        var taken = columns.Select(column => table.Names[column]).ToHashSet();
        var counts = new Dictionary<string, int>();
        string Unique(string name)
        {
            if (counts.TryAdd(name, 1))
                return name;
            string numbered;
            while (!taken.Add(numbered = $"{name} ({++counts[name]})"))
                continue;
            return numbered;
        }

        var named = Array.ConvertAll(columns, column => (Index: column, Name: Unique(table.Names[column])));
        if (
            named.Where(column => column.Name != table.Names[column.Index]).Select(column => column.Name).ToArray() is
            { Length: > 0 } renamed
        )
            draft.Notes.Add($"Repeated names were numbered: {Words.Some(renamed)}.");
        return named;
    }

    public static Metadata Describe(DatedTable table, int column) =>
        table.Descriptions.Aggregate(Metadata.None, (metadata, description) =>
            Descriptions.With(metadata, description.Key, table.Grid, description.Row, column)
        );

    public static void NoteUnused(DatedTable table, IEnumerable<int> used, Draft draft)
    {
        var unused = table
            .OtherColumns.Except(used)
            .Where(column => !table.IsEmpty(column))
            .Select(column => table.Names[column] is { Length: > 0 } name ? name : $"column {column + 1}")
            .ToArray();
        if (unused.Length > 0)
            draft.Notes.Add($"Columns that hold no series were passed over: {Words.Some(unused)}.");
    }

    private static bool IsScaffolding(DatedTable table, int column) =>
        table.Keys[column] switch
        {
            "" or "unnamed0" or "x" or "index" when column == 0 && Counts(table, column) => true,
            "" when table.Names[column].Length == 0 => table.IsEmpty(column),
            "year"
            or "ano"
            or "month"
            or "mes"
            or "quarter"
            or "trimestre"
            or "semestre"
            or "week"
            or "semana"
            or "day"
            or "dia"
            or "horizon"
            or "forecasthorizon" => true,
            _ => false,
        };

    /// <summary>True for the row numbers that R and pandas write: whole numbers, each once.</summary>
    private static bool Counts(DatedTable table, int column)
    {
        var numbers = table
            .Texts(column)
            .Select(text =>
                int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1
            )
            .ToArray();
        return !numbers.Contains(-1)
            && numbers.Distinct().Count() == numbers.Length
            && (table.Names[column].Length == 0 || numbers.Max() <= numbers.Length);
    }
}
