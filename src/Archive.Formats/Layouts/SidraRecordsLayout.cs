using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>SIDRA with a row for each value: the API's reply, whose first record labels its members, and the tables that clients save from it.</summary>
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
        var keys = Heading.Keys(sheet.Grid, 0);
        if (keys.Contains("v") && keys.Find("d1c", "d1n") >= 0)
            return () =>
                Read(grid, grid.RowCount > 1 && Words.Fold(grid[1, keys.Find("v")]) == "valor" ? 1 : 0, sheet.Draft);
        var isSaved =
            keys.Contains("valor")
            && keys.Any(key => Times.Contains(Dimension(key)))
            && (
                keys.Any(key =>
                    key is "unidadeterritorial" or "nivelterritorial" or "variavelcodigo" or "nivelterritorialcodigo"
                ) || sheet.IsNamed(this)
            );
        return isSaved ? () => Read(grid, 0, sheet.Draft) : null;
    }

    /// <summary>The dimension that a column gives the code or the name of.</summary>
    private static string Dimension(string key) =>
        key switch
        {
            ['d', >= '1' and <= '9', 'c' or 'n'] => key[..2],
            _ => key.EndsWith(Code, StringComparison.Ordinal) ? key[..^Code.Length] : key,
        };

    private static bool IsCode(string key) => key is ['d', _, 'c'] || key.EndsWith(Code, StringComparison.Ordinal);

    private static void Read(Grid grid, int header, Draft draft)
    {
        var keys = Heading.Keys(grid, header);
        var rows = Enumerable
            .Range(header + 1, grid.RowCount - header - 1)
            .Where(row => grid.Filled(row).Skip(1).Any() && Words.Fold(grid[row, keys.Find("valor", "v")]) != "valor")
            .ToArray();
        if (rows.Length == 0)
            throw NoObservations.Because("It has labels and no values.", grid.Place(header));
        var dimensions = Enumerable
            .Range(0, keys.Length)
            .GroupBy(column => Dimension(keys[column]))
            .Where(columns => !NoDimensions.Contains(columns.Key))
            .Select(columns => (Name: columns.Key, Column: columns.MinBy(column => IsCode(keys[column]))))
            .OrderBy(dimension => dimension.Name != "variavel")
            .ToList();

        // With no labels, the period is the dimension whose names read as periods.
        var time = dimensions.FindIndex(dimension => Times.Contains(dimension.Name)) is var labelled and >= 0
            ? labelled
            : dimensions.FindIndex(dimension =>
                !IsCode(keys[dimension.Column]) && PeriodText.IsPeriod(grid[rows[0], dimension.Column])
            );
        if (time < 0)
            throw new RefusalException(
                "sidra.no_period",
                "None of its dimensions is a month, quarter, half or year.",
                "Download it with its labels and names (h/y and f/a).",
                grid.Place(header)
            );
        var (timeName, timeColumn) = dimensions[time];
        dimensions.RemoveAt(time);
        var periods = draft.Cells.Periods(
            [.. rows.Select(row => PeriodLabel(grid.Text(row, timeColumn), timeName))],
            i => grid.Place(rows[i])
        );
        var sidra = new SidraCells(draft, grid);
        foreach (var (i, cell) in sidra.Numbers(rows, [keys.Find("valor", "v")])[0].Index())
            sidra.Add(
                dimensions.Select(dimension => grid.Text(rows[i], dimension.Column)),
                grid.Text(rows[i], keys.Find(Units)),
                periods[i],
                cell,
                rows[i]
            );
        sidra.AddToDraft();
    }

    /// <summary>A code of six digits is a year and a number, which only the dimension's name explains.</summary>
    private static string PeriodLabel(string text, string dimension) =>
        text.Length == 6 && text.All(char.IsAsciiDigit)
            ? $"{text[..4]}-{dimension switch { "trimestre" => "Q", "semestre" => "S", _ => "" }}{text[4..]}"
            : text;
}
