using Archive.Core;

namespace Archive.Web.Localization;

/// <summary>What a series' values are in after a transform.</summary>
internal static class UnitNames
{
    public const string AsPublished = "lin";

    /// <summary>FRED's codes, each of which has a label.</summary>
    public static string[] Codes { get; } = [AsPublished, "chg", "ch1", "pch", "pc1", "pca", "cch", "cca", "log"];

    public static string Units(this Language language, Metadata metadata, string transform) =>
        transform switch
        {
            "" or AsPublished or "1" => metadata[Metadata.Units] ?? language.Label(AsPublished),
            _ when Codes.Contains(transform) => language.Label(transform),
            _ => language.Translate("Transform {0}", transform),
        };
}
