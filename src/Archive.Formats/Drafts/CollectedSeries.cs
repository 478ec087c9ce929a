using Archive.Core;

namespace Archive.Formats.Drafts;

/// <summary>What a <see cref="CellCollector"/> holds of one series.</summary>
internal sealed class CollectedSeries
{
    public List<VintageCell> Cells { get; } = [];

    public Metadata Metadata { get; set; } = Metadata.None;

    /// <summary>The frequency that the file declares, if it does.</summary>
    public Frequency? Frequency { get; set; }

    /// <summary>Adds to the metadata, unless the text is empty.</summary>
    public void Describe(string key, string text)
    {
        if (text.Length > 0)
            Metadata = Metadata.With(key, text);
    }

    /// <summary>Hands over the cells, and frees the list's memory.</summary>
    public VintageCell[] TakeCells()
    {
        var cells = Cells.ToArray();
        Cells.Clear();
        Cells.TrimExcess();
        return cells;
    }
}
