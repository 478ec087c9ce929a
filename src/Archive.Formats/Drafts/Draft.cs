using Archive.Core;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Drafts;

/// <summary>
/// What the layouts have found in one file so far. <see cref="DraftReleases"/> turns it into releases.
/// </summary>
internal sealed class Draft
{
    private readonly OrderedDictionary<string, Frequency?> _series = [];
    private readonly OrderedDictionary<(Publication? Published, Coverage Coverage), List<DraftStatement>> _releases =
    [];
    private string? _dataset;
    private long _reservedCells;

    public Draft(InputFile file, ImportOptions options, SideFiles sideFiles)
    {
        File = file;
        Options = options;
        SideFiles = sideFiles;
        Cells = new CellReader(options, Notes);
        FallbackName = FileNames.Undated(file);
    }

    public InputFile File { get; }

    public ImportOptions Options { get; }

    public SideFiles SideFiles { get; }

    public Notes Notes { get; } = new();

    public CellReader Cells { get; }

    /// <summary>
    /// The name for a series that has none of its own: the file's, or the sheet's where there are several.
    /// </summary>
    public string FallbackName { get; set; }

    /// <summary>The day that names the sheet being read, in a workbook with a sheet for each vintage.</summary>
    public Publication? SheetVintage { get; set; }

    /// <summary>The user's choice, else the layout's, else the file's name. It is settled by its first use.</summary>
    public string Dataset => _dataset ??= Options.Dataset ?? FileNames.AsDataset(FileNames.Undated(File));

    public IReadOnlyCollection<string> SeriesNames => _series.Keys;

    public IEnumerable<(SeriesId Id, Frequency Frequency)> Frequencies =>
        _series.Where(series => series.Value is not null).Select(series => (Id(series.Key), series.Value!.Value));

    public IEnumerable<DraftRelease> Releases =>
        _releases.Select(release => new DraftRelease(release.Key.Published, release.Key.Coverage, release.Value));

    public SeriesId Id(string name) => new(Dataset, Options.Series ?? name);

    public void SuggestDataset(string name) => _dataset ??= Options.Dataset ?? FileNames.AsDataset(name);

    /// <summary>Counts cells that are about to be held in memory.</summary>
    public void Reserve(long cells, string place)
    {
        _reservedCells += cells;
        ReadLimit.Cells.Check(_reservedCells, place);
    }

    /// <param name="published">Null when the file's content does not say.</param>
    public void Add(Publication? published, Coverage coverage, string name, Observations cells, Metadata metadata)
    {
        Frequency? frequency = cells.IsEmpty ? null : cells.Frequency;
        Add(published, coverage, new DraftStatement(name, frequency, () => cells, metadata));
    }

    public void Add(Publication? published, Coverage coverage, DraftStatement statement)
    {
        var isNewSeries = !_series.TryGetValue(statement.Name, out var frequency);
        if (isNewSeries && Names.CheckSeries(statement.Name, File.Place) is { } refusal)
            throw new RefusalException(refusal);

        _series[statement.Name] = frequency ?? statement.Frequency;
        ReadLimit.Series.Check(_series.Count, File.Place);

        var release = (published ?? SheetVintage, Options.Partial ? Coverage.Partial : coverage);
        if (!_releases.TryGetValue(release, out var statements))
        {
            statements = [];
            _releases[release] = statements;
        }

        statements.Add(statement);
    }
}
