using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>Turns cells that describe a series into its metadata.</summary>
internal static class Descriptions
{
    private static readonly string[] Transformations =
    [
        "lin",
        "chg",
        "ch1",
        "pch",
        "pc1",
        "pca",
        "cch",
        "cca",
        "log",
        "1",
        "2",
        "3",
        "4",
        "5",
        "6",
        "7",
    ];

    /// <summary>The metadata with one cell added, unless it is empty. A transformation must be a known code.</summary>
    public static Metadata With(Metadata metadata, string key, Grid grid, int row, int column)
    {
        var text = grid.Text(row, column);
        if (text.Length == 0 || (NumberText.IsMissing(text) && key != Metadata.Title))
            return metadata;

        if (key != Metadata.Transformation)
            return metadata.With(key, text);

        var code = NormalizeCode(text);
        if (!Transformations.Contains(code))
            throw new RefusalException(
                "transformation.unknown",
                $"{Words.Quote(text)} in column {column + 1} is not a transformation code.",
                $"Use one of: {string.Join(", ", Transformations)}.",
                grid.Place(row)
            );

        return metadata.With(key, code);
    }

    /// <summary>A spreadsheet may save the code 5 as 5.0 or 5,0.</summary>
    private static string NormalizeCode(string text) =>
        NumberText.TryParse(text.Replace(',', '.'), DecimalMark.Point, out var number)
            ? Table.Text(number)
            : text.ToLowerInvariant();
}
