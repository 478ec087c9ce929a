using Archive.Core;

namespace Archive.UseCases.Data;

/// <summary>What a dry run understood of each series. Its last value shows at a glance whether dates and decimal marks were read as meant.</summary>
internal sealed class SeriesPreview
{
    private const int MaxInNotes = 8;

    private readonly OrderedDictionary<SeriesId, Seen> _series = [];

    public void Add(Release release)
    {
        foreach (var (name, cells, metadata) in release.Series)
        {
            var id = new SeriesId(release.Dataset, name);
            if (!_series.TryGetValue(id, out var seen))
                _series[id] = seen = new();
            seen.Releases++;
            seen.Metadata = seen.Metadata.With(metadata);
            if (cells.First is { } first && !(seen.First < first))
                seen.First = first;
            if (cells.LastWithValue is { } last && !(seen.Last > last))
                (seen.Last, seen.LastValue) = (last, cells[last]);
        }
    }

    public Table ToTable() =>
        new(
            "series",
            [
                "series",
                "frequency",
                "first_period",
                "last_period",
                "last_value",
                "releases",
                "transformation",
                "units",
                "title",
            ],
            [
                .. _series.Select(pair =>
                    new object?[]
                    {
                        pair.Key,
                        pair.Value.First?.Frequency.Name(),
                        pair.Value.First,
                        pair.Value.Last,
                        pair.Value.LastValue,
                        pair.Value.Releases,
                        pair.Value.Metadata[Metadata.Transformation],
                        pair.Value.Metadata[Metadata.Units],
                        pair.Value.Metadata[Metadata.Title],
                    }
                ),
            ]
        );

    /// <summary>The first few series in a sentence each, for a reader who gets only the summary's table.</summary>
    public IEnumerable<string> Notes() =>
        _series
            .Where(pair => pair.Value.Last is not null)
            .Take(MaxInNotes)
            .Select(pair =>
                $"{pair.Key} is {pair.Value.First?.Frequency.Name()}, from {pair.Value.First} to {pair.Value.Last}, whose value is {Table.Text(pair.Value.LastValue)}."
            );

    private sealed class Seen
    {
        public TimePeriod? First { get; set; }

        public TimePeriod? Last { get; set; }

        public double LastValue { get; set; } = double.NaN;

        public int Releases { get; set; }

        public Metadata Metadata { get; set; } = Metadata.None;
    }
}
