using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>The part that each column plays in a table with a row for each observation.</summary>
/// <param name="Keys">The columns that name a row's series.</param>
/// <param name="Vintage">The column of publication times, or -1.</param>
/// <param name="State">The column in which the archive's own tables tell a missing value from a withdrawn one, or -1.</param>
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
        // Figures under a name such as "issue" or "version" are a series, unless there is a column of values.
        var vintage = ColumnNames
            .Vintage.Concat(ColumnNames.PeriodOrVintage)
            .Select(name => table.Keys.Find(name))
            .Where(column => column >= 0 && column != table.PeriodColumn)
            .FirstOrDefault(
                column =>
                    value >= 0
                    || !NumberText.IsNumber(table.Text(0, column))
                    || PeriodColumn.Accepts(table.Text(0, column)),
                -1
            );
        var state =
            table.Keys.Find("state") is var own and >= 0 && table.Text(0, own) is "value" or "missing" or "withdrawn"
                ? own
                : -1;
        var free = table
            .OtherColumns.Except([vintage, value, state, table.Keys.Find(ColumnNames.VintageEnd)])
            .ToArray();

        // A column of numbers named "id" is a series of a wide table, unless there is a column of values for it to name. One named "target" always is.
        bool MayBeCodes(int column) => value >= 0 && table.Keys[column] is not ("target" or "signal");
        bool CanName(int column) =>
            free.Contains(column)
            && (
                table.Keys[column] is "series" or "seriesid" or "seriescode"
                || (!table.IsEmpty(column) && (MayBeCodes(column) || table.IsText(column)))
            );
        int[] named =
        [
            .. new[] { ColumnNames.Series, ColumnNames.Place }.SelectMany(names =>
                names.Select(name => table.Keys.Find(name)).Where(CanName).Take(1)
            ),
        ];
        var numeric = ValueColumns.Among(table, free.Except(named));
        var keys = WithThoseNeeded(
            table,
            named,
            vintage,
            [.. free.Except(named).Where(column => table.IsText(column) && !Remarks.Contains(table.Keys[column]))]
        );
        return new(
            table,
            keys,
            value < 0 ? numeric
                : keys.Length > 0 ? [value]
                : [.. numeric.Append(value).Order()],
            vintage,
            state
        );
    }

    /// <summary>For each column of values, the series of each row: the column's name where it says something, then the keys, joined by points.</summary>
    public IEnumerable<string[]> SeriesNames(Draft draft)
    {
        var keys = KeyTexts();
        var namedByKeys =
            Keys.Length > 0
            && Values is [var only]
            && (ColumnNames.Value.Contains(Table.Keys[only]) || ColumnNames.Series.Contains(Table.Keys[Keys[0]]));
        return namedByKeys
            ? [keys]
            : ValueColumns
                .Named(Table, Values, draft)
                .Select(column =>
                    Array.ConvertAll(keys, key => key.Length == 0 ? column.Name : $"{column.Name}.{key}")
                );
    }

    /// <summary>Adds other columns of text to the keys, for as long as rows repeat a period and the column tells some of them apart.</summary>
    private static int[] WithThoseNeeded(DatedTable table, int[] keys, int vintage, int[] others)
    {
        if (others.Length == 0)
            return keys;

        // Where the series are named already, a column that parts only a few repeated rows hides a conflict. A key parts most.
        var gain = keys.Length > 0 ? 1.5 : 1;
        var groups = Split(Split(new int[table.Rows.Length], table.Labels), table.Texts(vintage));
        groups = keys.Aggregate(groups, (coarse, key) => Split(coarse, table.Texts(key)));
        foreach (var column in others)
        {
            if (groups.Max() == groups.Length - 1)
                break;
            var finer = Split(groups, table.Texts(column));
            if (finer.Max() + 1 > gain * (groups.Max() + 1))
            {
                keys = [.. keys, column];
                groups = finer;
            }
        }

        return keys;
    }

    private static int[] Split(int[] groups, string[] texts)
    {
        var numbers = new Dictionary<(int, string), int>();
        return
        [
            .. groups
                .Zip(texts)
                .Select(pair => numbers.TryGetValue(pair, out var number) ? number : numbers[pair] = numbers.Count),
        ];
    }

    private string[] KeyTexts()
    {
        var texts = new string[Table.Rows.Length];
        var shared = new HashSet<string>();
        for (var i = 0; i < texts.Length; i++)
        {
            var text = Keys is [var key]
                ? Table.Text(i, key)
                : string.Join('.', Keys.Select(column => Table.Text(i, column)).Where(part => part.Length > 0));
            if (text.Length == 0 && Keys.Length > 0)
                throw new RefusalException(
                    "table.no_series",
                    "This row names no series.",
                    $"Fill in column '{Table.Names[Keys[0]]}'.",
                    Table.Place(i)
                );
            texts[i] = shared.Add(text) || !shared.TryGetValue(text, out var first) ? text : first;
        }

        return texts;
    }
}
