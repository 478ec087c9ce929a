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
    private static readonly string[] Extensions = [".csv", ".json", ".parquet", ".xlsx"];

    /// <exception cref="RefusalException">The extension names no format.</exception>
    public static TableFormat ForFile(string path) =>
        Array.FindIndex(Extensions, extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            is var index
                and >= 0
            ? (TableFormat)index
            : throw new RefusalException(
                "output.format",
                $"The name '{Path.GetFileName(path)}' does not say which format to write.",
                $"End it in one of: {string.Join(", ", Extensions)}."
            );
}
