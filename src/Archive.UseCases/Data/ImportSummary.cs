using Archive.Core;
using Archive.Formats;
using NodaTime;

namespace Archive.UseCases.Data;

/// <summary>What an import read and what it added, for each dataset and layout.</summary>
internal sealed class ImportSummary(bool isDryRun)
{
    private const int MaxNotes = 20;

    private static readonly string[] Columns =
    [
        "dataset",
        "format",
        "files",
        "series",
        "releases",
        "added",
        "first_published",
        "last_published",
        "basis",
        "position",
    ];

    private readonly OrderedDictionary<(string Dataset, string Format), ImportTally> _tallies = [];
    private readonly Dictionary<string, long> _lastPositions = [];
    private readonly OrderedDictionary<string, (string FirstFile, int Files)> _notes = [];
    private readonly SeriesPreview? _preview = isDryRun ? new() : null;

    /// <summary>The number of files that have been read to their end.</summary>
    public int FilesRead { get; private set; }

    /// <summary>In the order in which they were first met.</summary>
    public IReadOnlyList<string> Datasets => [.. _tallies.Keys.Select(key => key.Dataset).Distinct()];

    /// <param name="recorded">Null where the archive already had it.</param>
    public void AddRelease(ImportedFile file, Release release, ReleaseRecorded? recorded, DateTimeZone zone)
    {
        var key = (release.Dataset, file.Format);
        if (!_tallies.TryGetValue(key, out var tally))
        {
            tally = new ImportTally(zone);
            _tallies.Add(key, tally);
        }

        _preview?.Add(release);
        tally.Add(FilesRead, release, recorded);
    }

    public void FinishFile(ImportedFile file)
    {
        foreach (var note in file.Notes)
            _notes[note] = _notes.TryGetValue(note, out var seen) ? (seen.FirstFile, seen.Files + 1) : (file.Name, 1);

        FilesRead++;
    }

    public void AddCommitted(IEnumerable<SealedEntry> entries)
    {
        foreach (var (entry, _, _) in entries)
            _lastPositions[entry.Event.Subject] = entry.Position;
    }

    /// <summary>The summary and, after a dry run, what was understood of each series.</summary>
    public Report ToReport() => new(_preview is null ? [ToTable()] : [ToTable(), _preview.ToTable()]);

    public Table ToTable()
    {
        var rows = new List<object?[]>();
        foreach (var ((dataset, format), tally) in _tallies)
        {
            long? position = _lastPositions.TryGetValue(dataset, out var last) ? last : null;
            rows.Add([dataset, format, .. tally.ToCells(), position]);
        }

        return new Table("import", Columns, rows) { Notes = [.. ListNotes()] };
    }

    private List<string> ListNotes()
    {
        var notes = _notes.Select(note => NameFiles(note.Key, note.Value.FirstFile, note.Value.Files)).ToList();
        if (_preview is not null)
            return [.. notes, .. _preview.Notes(), "Dry run: nothing was stored."];

        if (notes.Count > MaxNotes)
            notes =
            [
                .. notes.Take(MaxNotes),
                $"{notes.Count - MaxNotes} more notes are left out; --dry-run shows them all.",
            ];

        if (_lastPositions.Count == 0)
            notes.Add("The archive already had all of this: nothing was added.");

        return notes;
    }

    /// <summary>A note that does not hold for every file says which it is about.</summary>
    private string NameFiles(string note, string firstFile, int files)
    {
        if (files == FilesRead)
            return note;

        return files > 1 ? $"{firstFile} and {files - 1} more: {note}" : $"{firstFile}: {note}";
    }

    private sealed class ImportTally(DateTimeZone zone)
    {
        private readonly HashSet<int> _files = [];
        private readonly HashSet<string> _series = [];
        private readonly SortedSet<Basis> _bases = [];
        private int _releases;
        private int _added;
        private Instant? _first;
        private Instant? _last;

        public void Add(int fileNumber, Release release, ReleaseRecorded? recorded)
        {
            _files.Add(fileNumber);
            _series.UnionWith(release.Series.Select(series => series.Name));
            _bases.Add(recorded?.Basis ?? release.Published?.Basis ?? Basis.Observed);
            _releases++;
            if (recorded is not null)
                _added++;

            var published = recorded?.Published ?? release.Published?.When.In(zone);
            if (published is not { } instant)
                return;

            _first = Instant.Min(instant, _first ?? instant);
            _last = Instant.Max(instant, _last ?? instant);
        }

        public object?[] ToCells()
        {
            var bases = string.Join(' ', _bases.Select(basis => basis.Name()));
            return [_files.Count, _series.Count, _releases, _added, Describe(_first), Describe(_last), bases];
        }

        private Moment? Describe(Instant? instant) => instant is { } known ? Moment.Describing(known, zone) : null;
    }
}
