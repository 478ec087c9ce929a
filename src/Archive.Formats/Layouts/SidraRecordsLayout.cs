using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// SIDRA with a row for each value: the API's reply, whose first record labels its members, and the tables that clients
/// save from it.
/// </summary>
internal sealed class SidraRecordsLayout : ILayout
{
    private const string Code = "codigo";

    private static readonly string[] Times = ["mes", "trimestremovel", "trimestre", "semestre", "ano"];
    private static readonly string[] Units = ["unidadedemedida", "un", "mn"];
    private static readonly string[] NoDimensions = ["valor", "v", "nivelterritorial", "nn", "nc", "mc", "", .. Units];

    public string Name => "sidra";

    public Action? Match(Sheet sheet)
    {
        var grid = sheet.Grid;
        var keys = Heading.Keys(grid, 0);
        var isReply = keys.Contains("v") && keys.Find("d1c", "d1n") >= 0;
        if (isReply)
        {
            var hasLabels = grid.RowCount > 1 && Words.Fold(grid[1, keys.Find("v")]) == "valor";
            return () => Read(grid, header: hasLabels ? 1 : 0, sheet.Draft);
        }

        if (!keys.Contains("valor") || !keys.Any(key => Times.Contains(Dimension(key))))
            return null;

        var hasOwnColumns =
            keys.Find("unidadeterritorial", "nivelterritorial", "variavelcodigo", "nivelterritorialcodigo") >= 0;
        return hasOwnColumns || sheet.IsNamed(this) ? () => Read(grid, header: 0, sheet.Draft) : null;
    }

    /// <summary>The dimension that a column gives the code or the name of.</summary>
    private static string Dimension(string key)
    {
        // The API's members D1C and D1N are the code and the name of its first dimension.
        if (key is ['d', >= '1' and <= '9', 'c' or 'n'])
            return key[..2];

        return key.EndsWith(Code, StringComparison.Ordinal) ? key[..^Code.Length] : key;
    }

    private static bool IsCode(string key) => key is ['d', _, 'c'] || key.EndsWith(Code, StringComparison.Ordinal);

    private static void Read(Grid grid, int header, Draft draft)
    {
        var keys = Heading.Keys(grid, header);
        var valueColumn = keys.Find("valor", "v");
        var rows = grid.RowsAfter(header)
            .Where(row => grid.FilledColumns(row).Skip(1).Any() && Words.Fold(grid[row, valueColumn]) != "valor")
            .ToArray();
        if (rows.Length == 0)
            throw NoObservations.Because("It has labels and no values.", grid.Place(header));

        var columns = DimensionColumns(keys);
        var timeColumn = FindTimeColumn(grid, rows[0], keys, columns);
        if (timeColumn < 0)
            throw new RefusalException(
                "sidra.no_period",
                "None of its dimensions is a month, quarter, half or year.",
                "Download it with its labels and names (h/y and f/a).",
                grid.Place(header)
            );

        columns.Remove(timeColumn);
        var timeDimension = Dimension(keys[timeColumn]);
        var labels = Array.ConvertAll(rows, row => PeriodLabel(grid.Text(row, timeColumn), timeDimension));
        var periods = draft.Cells.Periods(labels, i => grid.Place(rows[i]));

        var sidra = new SidraCells(draft, grid);
        var numbers = sidra.Numbers(rows, [valueColumn])[0];
        var unitsColumn = keys.Find(Units);
        foreach (var (i, row) in rows.Index())
        {
            var categories = columns.Select(column => grid.Text(row, column));
            sidra.Add(categories, grid.Text(row, unitsColumn), periods[i], numbers[i], row);
        }

        sidra.AddToDraft();
    }

    /// <summary>
    /// One column for each dimension, the variable's first. A column of names is preferred to one of codes.
    /// </summary>
    private static List<int> DimensionColumns(string[] keys)
    {
        var groups = Enumerable.Range(0, keys.Length).GroupBy(column => Dimension(keys[column]));
        var dimensions = groups.Where(group => !NoDimensions.Contains(group.Key));
        var variableFirst = dimensions.OrderByDescending(dimension => dimension.Key == "variavel");
        return [.. variableFirst.Select(dimension => dimension.MinBy(column => IsCode(keys[column])))];
    }

    /// <summary>
    /// With no labels, the period is the dimension whose names read as periods. Gives -1 where there is none.
    /// </summary>
    private static int FindTimeColumn(Grid grid, int firstRow, string[] keys, List<int> columns)
    {
        var labelled = columns.FirstOrDefault(column => Times.Contains(Dimension(keys[column])), -1);
        if (labelled >= 0)
            return labelled;

        return columns.FirstOrDefault(
            column => !IsCode(keys[column]) && PeriodText.IsPeriod(grid[firstRow, column]),
            -1
        );
    }

    /// <summary>A code of six digits is a year and a number, which only the dimension's name explains.</summary>
    private static string PeriodLabel(string text, string dimension)
    {
        if (text.Length != 6 || !text.All(char.IsAsciiDigit))
            return text;

        var letter = dimension switch
        {
            "trimestre" => "Q",
            "semestre" => "S",
            _ => "",
        };
        return $"{text[..4]}-{letter}{text[4..]}";
    }
}
