using Archive.Core;

namespace Archive.Formats.Writers;

internal enum TableFormat
{
    Csv,
    Json,
    Parquet,
    Xlsx,
}

/// <summary>Which format a file's name asks for.</summary>
internal static class TableFormats
{
    private static readonly (string Extension, TableFormat Format)[] ByExtension =
    [
        (".csv", TableFormat.Csv),
        (".json", TableFormat.Json),
        (".parquet", TableFormat.Parquet),
        (".xlsx", TableFormat.Xlsx),
    ];

    /// <exception cref="RefusalException">The extension names no format.</exception>
    public static TableFormat ForFile(string path)
    {
        foreach (var (extension, format) in ByExtension)
        {
            if (path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
                return format;
        }

        throw new RefusalException(
            "output.format",
            $"The name '{Path.GetFileName(path)}' does not say which format to write.",
            $"End it in one of: {string.Join(", ", ByExtension.Select(known => known.Extension))}."
        );
    }
}
