using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>The part that each column plays in a table with a row for each observation.</summary>
/// <param name="Keys">The columns that name a row's series.</param>
/// <param name="Vintage">The column of publication times, or -1.</param>
/// <param name="State">
/// The column in which the archive's own tables tell a missing value from a withdrawn one, or -1.
/// </param>
internal sealed record LongColumns(DatedTable Table, int[] Keys, int[] Values, int Vintage, int State)
{
    private static readonly string[] Remarks =
    [
        "",
        "status",
        "obsstatus",
        "flag",
        "note",
        "notes",
        "nota",
        "comment",
        "footnote",
        "obs",
        "observacao",
    ];

    public static LongColumns Of(DatedTable table)
    {
        var value = table.Keys.Find(ColumnNames.Value);
        var vintage = FindVintage(table, hasValueColumn: value >= 0);
        var state = FindState(table);
        var free = table
            .OtherColumns.Except([vintage, value, state, table.Keys.Find(ColumnNames.VintageEnd)])
            .ToArray();

        var usualKeys = FindUsualKeys(table, free, hasValueColumn: value >= 0);
        var rest = free.Except(usualKeys).ToArray();
        var numeric = ValueColumns.Among(table, rest);
        var textual = Array.FindAll(rest, column => table.IsText(column) && !Remarks.Contains(table.Keys[column]));
        var keys = WithNeededKeys(table, usualKeys, vintage, textual);

        var values = numeric;
        if (value >= 0)
            values = keys.Length > 0 ? [value] : [.. numeric.Append(value).Order()];

        return new LongColumns(table, keys, values, vintage, state);
    }

    /// <summary>
    /// For each column of values, the series of each row: the column's name where it says something, then the keys,
    /// joined by points.
    /// </summary>
    public IEnumerable<string[]> SeriesNames(Draft draft)
    {
        var keys = KeyTexts();
        if (AreNamedByKeysAlone())
            return [keys];

        var columns = ValueColumns.Named(Table, Values, draft);
        return columns.Select(column =>
            Array.ConvertAll(keys, key => key.Length == 0 ? column.Name : $"{column.Name}.{key}")
        );
    }

    /// <summary>
    /// Figures under a name such as "issue" or "version" are a series, unless there is a column of values.
    /// </summary>
    private static int FindVintage(DatedTable table, bool hasValueColumn)
    {
        foreach (var name in ColumnNames.Vintage.Concat(ColumnNames.PeriodOrVintage))
        {
            var column = table.Keys.Find(name);
            if (column < 0 || column == table.PeriodColumn)
                continue;

            if (hasValueColumn)
                return column;

            var firstCell = table.Text(0, column);
            if (!NumberText.IsNumber(firstCell) || PeriodColumn.Accepts(firstCell))
                return column;
        }

        return -1;
    }

    /// <summary>A column named "state" may hold places instead, so its first cell decides.</summary>
    private static int FindState(DatedTable table)
    {
        var column = table.Keys.Find("state");
        return column >= 0 && table.Text(0, column) is "value" or "missing" or "withdrawn" ? column : -1;
    }

    /// <summary>The column of series and the column of places, where the table has them.</summary>
    private static int[] FindUsualKeys(DatedTable table, int[] free, bool hasValueColumn)
    {
        return [.. FirstKey(ColumnNames.Series), .. FirstKey(ColumnNames.Place)];

        IEnumerable<int> FirstKey(string[] names) =>
            names
                .Select(name => table.Keys.Find(name))
                .Where(column => free.Contains(column) && CanBeKey(table, column, hasValueColumn))
                .Take(1);
    }

    /// <summary>
    /// A column of numbers named "id" is a series of a wide table, unless there is a column of values for it to name.
    /// One named "target" always is.
    /// </summary>
    private static bool CanBeKey(DatedTable table, int column, bool hasValueColumn)
    {
        var key = table.Keys[column];
        if (key is "series" or "seriesid" or "seriescode")
            return true;

        if (table.IsEmpty(column))
            return false;

        var mayBeCodes = hasValueColumn && key is not ("target" or "signal");
        return mayBeCodes || table.IsText(column);
    }

    /// <summary>
    /// Adds other columns of text to the keys, for as long as rows repeat a period and the column tells some of them
    /// apart.
    /// </summary>
    private static int[] WithNeededKeys(DatedTable table, int[] keys, int vintage, int[] candidates)
    {
        if (candidates.Length == 0)
            return keys;

        // Rows are in one group while nothing so far tells them apart.
        var groups = Refine(new int[table.Rows.Length], table.Labels);
        foreach (var column in keys.Prepend(vintage))
            groups = Refine(groups, table.Texts(column));

        // Where the series are named already, a column that parts only a few repeated rows hides a conflict. A key
        // parts most.
        var minGain = keys.Length > 0 ? 1.5 : 1;
        foreach (var column in candidates)
        {
            var groupCount = groups.Max() + 1;
            if (groupCount == groups.Length)
                break;

            var finer = Refine(groups, table.Texts(column));
            if (finer.Max() + 1 > minGain * groupCount)
            {
                keys = [.. keys, column];
                groups = finer;
            }
        }

        return keys;
    }

    /// <summary>Splits each group of rows by their texts, and numbers the new groups from 0.</summary>
    private static int[] Refine(int[] groups, string[] texts)
    {
        var numbers = new Dictionary<(int Group, string Text), int>();
        var refined = new int[groups.Length];
        for (var i = 0; i < groups.Length; i++)
        {
            if (!numbers.TryGetValue((groups[i], texts[i]), out var number))
            {
                number = numbers.Count;
                numbers[(groups[i], texts[i])] = number;
            }

            refined[i] = number;
        }

        return refined;
    }

    private bool AreNamedByKeysAlone()
    {
        if (Keys.Length == 0 || Values.Length != 1)
            return false;

        return ColumnNames.Value.Contains(Table.Keys[Values[0]]) || ColumnNames.Series.Contains(Table.Keys[Keys[0]]);
    }

    /// <summary>Each row's keys joined by points. Rows with the same keys share one string.</summary>
    private string[] KeyTexts()
    {
        var texts = new string[Table.Rows.Length];
        var shared = new HashSet<string>();
        for (var i = 0; i < texts.Length; i++)
        {
            var text =
                Keys.Length == 1
                    ? Table.Text(i, Keys[0])
                    : string.Join('.', Keys.Select(column => Table.Text(i, column)).Where(part => part.Length > 0));
            if (text.Length == 0 && Keys.Length > 0)
                throw new RefusalException(
                    "table.no_series",
                    "This row names no series.",
                    $"Fill in column '{Table.Names[Keys[0]]}'.",
                    Table.Place(i)
                );

            if (shared.TryGetValue(text, out var seen))
                text = seen;
            else
                shared.Add(text);

            texts[i] = text;
        }

        return texts;
    }
}
