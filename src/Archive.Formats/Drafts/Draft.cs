using Archive.Core;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Drafts;

/// <summary>What the layouts have found in one file so far. <see cref="DraftReleases"/> turns it into releases.</summary>
internal sealed class Draft
{
    private readonly OrderedDictionary<string, Frequency?> _series = [];
    private readonly OrderedDictionary<(Publication? Published, Coverage Coverage), List<Part>> _releases = [];
    private string? _dataset;
    private long _held;

    public Draft(InputFile file, ImportOptions options, SideFiles side)
    {
        File = file;
        Options = options;
        Side = side;
        Cells = new CellReader(options, Notes);
        FallbackName = FileNames.Undated(file);
    }

    public InputFile File { get; }

    public ImportOptions Options { get; }

    public SideFiles Side { get; }

    public Notes Notes { get; } = new();

    public CellReader Cells { get; }

    /// <summary>The name for a series that has none of its own: the file's, or the sheet's where there are several.</summary>
    public string FallbackName { get; set; }

    /// <summary>The day that names the sheet being read, in a workbook with a sheet for each vintage.</summary>
    public Publication? SheetVintage { get; set; }

    /// <summary>The user's choice, else the layout's, else the file's name. It is settled by its first use.</summary>
    public string Dataset => _dataset ??= Options.Dataset ?? FileNames.AsDataset(FileNames.Undated(File));

    public IReadOnlyCollection<string> SeriesNames => _series.Keys;

    public IEnumerable<(SeriesId Id, Frequency Frequency)> Frequencies =>
        _series.Where(series => series.Value is not null).Select(series => (Id(series.Key), series.Value!.Value));

    public IEnumerable<(Publication? Published, Coverage Coverage, List<Part> Parts)> Releases =>
        _releases.Select(release => (release.Key.Published, release.Key.Coverage, release.Value));

    public SeriesId Id(string name) => new(Dataset, Options.Series ?? name);

    public void SuggestDataset(string name) => _dataset ??= Options.Dataset ?? FileNames.AsDataset(name);

    /// <summary>Counts cells that are about to be held in memory.</summary>
    public void Reserve(long cells, string place) => Limit.Cells.Check(_held += cells, place);

    /// <param name="published">Null when the file's content does not say.</param>
    public void Add(Publication? published, Coverage coverage, string name, Observations cells, Metadata metadata) =>
        Add(published, coverage, new Part(name, cells.IsEmpty ? null : cells.Frequency, () => cells, metadata));

    public void Add(Publication? published, Coverage coverage, Part part)
    {
        if (
            !_series.TryGetValue(part.Name, out var frequency)
            && Names.CheckSeries(part.Name, File.Place) is { } refusal
        )
            throw new RefusalException(refusal);
        _series[part.Name] = frequency ?? part.Frequency;
        Limit.Series.Check(_series.Count, File.Place);
        var key = (published ?? SheetVintage, Options.Partial ? Coverage.Partial : coverage);
        if (!_releases.TryGetValue(key, out var parts))
            _releases[key] = parts = [];
        parts.Add(part);
    }

    /// <summary>One series in one release. Its cells are laid out by the calendar only when the release is asked for.</summary>
    /// <param name="Frequency">Null when it has no cells.</param>
    internal sealed record Part(string Name, Frequency? Frequency, Func<Observations> Cells, Metadata Metadata);
}
