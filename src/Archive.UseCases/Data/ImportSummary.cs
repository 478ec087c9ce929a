using Archive.Core;
using Archive.Formats;
using Archive.Queries;
using NodaTime;

namespace Archive.UseCases.Data;

/// <summary>What an import read and what it added, for each dataset and layout.</summary>
internal sealed class ImportSummary(bool isDryRun)
{
    private const int MaxNotes = 20;

    private readonly Dictionary<(string Dataset, string Format), Tally> _tallies = [];
    private readonly Dictionary<string, long> _lastPositions = [];
    private readonly OrderedDictionary<string, (string FirstFile, int Files)> _notes = [];
    private readonly SeriesPreview? _preview = isDryRun ? new() : null;
    private int _files;

    public IReadOnlyCollection<string> Datasets => [.. _tallies.Keys.Select(key => key.Dataset).Distinct()];

    public void Add(ImportedFile file, Release release, ReleaseRecorded? recorded, DateTimeZone zone)
    {
        if (!_tallies.TryGetValue((release.Dataset, file.Format), out var tally))
            _tallies[(release.Dataset, file.Format)] = tally = new(zone);
        _preview?.Add(release);
        tally.Files.Add(_files);
        tally.Series.UnionWith(release.Series.Select(series => series.Name));
        tally.Releases++;
        tally.Added += recorded is null ? 0 : 1;
        tally.Bases.Add(recorded?.Basis ?? release.Published?.Basis ?? Basis.Observed);
        if ((recorded?.Published ?? release.Published?.When.In(zone)) is { } published)
            (tally.First, tally.Last) = (
                Instant.Min(published, tally.First ?? published),
                Instant.Max(published, tally.Last ?? published)
            );
    }

    /// <summary>Returns the number of files so far.</summary>
    public int Finish(ImportedFile file)
    {
        foreach (var note in file.Notes)
            _notes[note] = _notes.TryGetValue(note, out var seen) ? (seen.FirstFile, seen.Files + 1) : (file.Name, 1);
        return ++_files;
    }

    public void Committed(IEnumerable<SealedEntry> entries)
    {
        foreach (var (entry, _, _) in entries)
            _lastPositions[entry.Event.Subject] = entry.Position;
    }

    public Report ToReport()
    {
        var rows = _tallies.Select(pair =>
            new object?[]
            {
                pair.Key.Dataset,
                pair.Key.Format,
                pair.Value.Files.Count,
                pair.Value.Series.Count,
                pair.Value.Releases,
                pair.Value.Added,
                pair.Value.Describe(pair.Value.First),
                pair.Value.Describe(pair.Value.Last),
                string.Join(' ', pair.Value.Bases.Select(basis => basis.Name())),
                _lastPositions.TryGetValue(pair.Key.Dataset, out var position) ? position : null,
            }
        );

        // A note that does not hold for every file says which it is about.
        var notes = _notes
            .Select(note =>
                note.Value.Files == _files
                    ? note.Key
                    : $"{note.Value.FirstFile}{(note.Value.Files > 1 ? $" and {note.Value.Files - 1} more" : "")}: {note.Key}"
            )
            .ToList();
        if (notes.Count > MaxNotes && !isDryRun)
            notes =
            [
                .. notes.Take(MaxNotes),
                $"{notes.Count - MaxNotes} more notes are left out; --dry-run shows them all.",
            ];
        if (_preview is not null)
            notes.AddRange([.. _preview.Notes(), "Dry run: nothing was stored."]);
        else if (_lastPositions.Count == 0)
            notes.Add("The archive already had all of this: nothing was added.");
        var summary = new Table(
            "import",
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
            ],
            [.. rows]
        )
        {
            Notes = notes,
        };
        return new(_preview is null ? [summary] : [summary, _preview.ToTable()]);
    }

    private sealed class Tally(DateTimeZone zone)
    {
        public HashSet<int> Files { get; } = [];

        public HashSet<string> Series { get; } = [];

        public SortedSet<Basis> Bases { get; } = [];

        public int Releases { get; set; }

        public int Added { get; set; }

        public Instant? First { get; set; }

        public Instant? Last { get; set; }

        public Moment? Describe(Instant? instant) => instant is { } known ? Moment.Describing(known, zone) : null;
    }
}
