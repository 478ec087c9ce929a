namespace Archive.Core;

/// <summary>Numbers in sentences.</summary>
internal static class Counts
{
    /// <summary>"1 lag" or "2 lags", for a noun whose plural adds an s.</summary>
    public static string Of(long count, string noun) => $"{Table.Text(count)} {noun}{(count == 1 ? "" : "s")}";
}
