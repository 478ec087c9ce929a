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
        var code = NumberText.TryParse(text.Replace(',', '.'), DecimalMark.Point, out var number)
            ? Table.Text(number)
            : text.ToLowerInvariant();
        return Transformations.Contains(code)
            ? metadata.With(key, code)
            : throw new RefusalException(
                "transformation.unknown",
                $"{Words.Quote(text)} in column {column + 1} is not a transformation code.",
                $"Use one of: {string.Join(", ", Transformations)}.",
                grid.Place(row)
            );
    }
}
