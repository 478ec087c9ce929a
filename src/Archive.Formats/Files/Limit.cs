using System.Globalization;
using Archive.Core;

namespace Archive.Formats.Files;

/// <summary>One bound on what is read. Each lies well above real use, and keeps a mistaken or damaged file from taking all memory.</summary>
internal sealed record Limit(long Most, string What, string Mend = "Split the data into smaller files.")
{
    public static Limit FileBytes { get; } = new(512L << 20, "bytes in one file, packed or unpacked");

    public static Limit UnpackedBytes { get; } = new(16L << 30, "unpacked bytes in one archive");

    public static Limit Members { get; } = new(100_000, "files in one archive");

    public static Limit Nesting { get; } = new(4, "archives inside one another", "Unpack it first.");

    public static Limit FolderDepth { get; } = new(32, "folders inside one another", "Name the inner folder.");

    public static Limit JsonDepth { get; } = new(32, "levels of JSON", "Save the data as a list of flat records.");

    public static Limit Rows { get; } = new(10_000_000, "rows in one table");

    public static Limit Columns { get; } = new(50_000, "columns in one table");

    public static Limit Cells { get; } = new(50_000_000, "cells in one file");

    public static Limit Series { get; } = new(200_000, "series in one file");

    public static Limit Span { get; } =
        new(200_000, "days from a series' first date to its last", "Look for a mistyped year.");

    public static Limit SpannedCells { get; } = new(2_000_000_000, "periods spanned by all the releases of one file");

    public void Check(long count, string place)
    {
        if (count > Most)
            throw Passed(place);
    }

    public RefusalException Passed(string place) =>
        new(
            "file.limit",
            string.Create(CultureInfo.InvariantCulture, $"This is past the limit of {Most:N0} {What}."),
            Mend,
            place
        );
}
