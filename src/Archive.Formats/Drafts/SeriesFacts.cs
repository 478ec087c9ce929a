using Archive.Core;

namespace Archive.Formats.Drafts;

/// <summary>What a <see cref="CellCollector"/> holds of one series.</summary>
internal sealed class SeriesFacts
{
    public List<VintageCell> Facts { get; } = [];

    public Metadata Metadata { get; set; } = Metadata.None;

    /// <summary>The frequency that the file declares, if it does.</summary>
    public Frequency? Frequency { get; set; }

    /// <summary>Adds to the metadata, unless the text is empty.</summary>
    public void Describe(string key, string text) => Metadata = text.Length == 0 ? Metadata : Metadata.With(key, text);
}

/// <summary>One cell of one vintage.</summary>
/// <param name="Vintage">The vintage's number in its panel; -1 when the file does not say.</param>
/// <param name="Row">The grid's row.</param>
internal readonly record struct VintageCell(int Vintage, TimePeriod Period, int Row, double Cell);
