using System.Globalization;
using Archive.Core;

namespace Archive.Formats.Files;

/// <summary>
/// One bound on what is read. Each lies well above real use, and keeps a mistaken or damaged file from taking all
/// memory.
/// </summary>
internal sealed record ReadLimit(long Max, string What, string Mend = "Split the data into smaller files.")
{
    public static ReadLimit FileBytes { get; } = new(512L << 20, "bytes in one file, packed or unpacked");

    public static ReadLimit UnpackedBytes { get; } = new(16L << 30, "unpacked bytes in one archive");

    public static ReadLimit Members { get; } = new(100_000, "files in one archive");

    public static ReadLimit Nesting { get; } = new(4, "archives inside one another", "Unpack it first.");

    public static ReadLimit FolderDepth { get; } = new(32, "folders inside one another", "Name the inner folder.");

    public static ReadLimit JsonDepth { get; } = new(32, "levels of JSON", "Save the data as a list of flat records.");

    public static ReadLimit Rows { get; } = new(10_000_000, "rows in one table");

    public static ReadLimit Columns { get; } = new(50_000, "columns in one table");

    public static ReadLimit Cells { get; } = new(50_000_000, "cells in one file");

    public static ReadLimit Series { get; } = new(200_000, "series in one file");

    public static ReadLimit Span { get; } =
        new(200_000, "days from a series' first date to its last", "Look for a mistyped year.");

    public static ReadLimit SpannedCells { get; } =
        new(2_000_000_000, "periods spanned by all the releases of one file");

    public void Check(long count, string place)
    {
        if (count > Max)
            throw Exceeded(place);
    }

    public RefusalException Exceeded(string place)
    {
        var cause = string.Create(CultureInfo.InvariantCulture, $"This is past the limit of {Max:N0} {What}.");
        return new RefusalException("file.limit", cause, Mend, place);
    }
}
