using Archive.Core;

namespace Archive.UseCases.Pages;

/// <summary>Gives the titles of series that a stored table names only as text.</summary>
internal sealed class SeriesTitles
{
    private readonly InformationSet _data;

    internal SeriesTitles(InformationSet data) => _data = data;

    /// <summary>The title, or else the bare name; null unless the text is a series' full name.</summary>
    public string? Find(string fullName)
    {
        if (_data.Match(fullName) is not [var series] || series.ToString() != fullName)
            return null;

        return _data.MetadataOf(series)[Metadata.Title] ?? series.Name;
    }
}
