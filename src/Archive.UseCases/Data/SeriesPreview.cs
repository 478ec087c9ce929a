using Archive.Core;

namespace Archive.UseCases.Data;

/// <summary>
/// What a dry run understood of each series. Its last value shows at a glance whether dates and decimal marks were
/// read as meant.
/// </summary>
internal sealed class SeriesPreview
{
    private const int MaxSeriesInNotes = 8;

    private static readonly string[] Columns =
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
    ];

    private readonly OrderedDictionary<SeriesId, PreviewedSeries> _series = [];

    public void Add(Release release)
    {
        foreach (var (name, cells, metadata) in release.Series)
        {
            var id = new SeriesId(release.Dataset, name);
            if (!_series.TryGetValue(id, out var series))
            {
                series = new PreviewedSeries(id);
                _series.Add(id, series);
            }

            series.Add(cells, metadata);
        }
    }

    public Table ToTable() => new("series", Columns, [.. _series.Values.Select(series => series.ToRow())]);

    /// <summary>The first few series in a sentence each, for a reader who gets only the summary's table.</summary>
    public IEnumerable<string> Notes() =>
        _series.Values.Where(series => series.HasValue).Take(MaxSeriesInNotes).Select(series => series.ToNote());

    private sealed class PreviewedSeries(SeriesId id)
    {
        private TimePeriod? _first;
        private TimePeriod? _last;
        private double _lastValue = double.NaN;
        private int _releases;
        private Metadata _metadata = Metadata.None;

        public bool HasValue => _last is not null;

        public void Add(Observations cells, Metadata metadata)
        {
            _releases++;
            _metadata = _metadata.With(metadata);

            // Negated, so that the test also passes while there is nothing to compare with.
            if (cells.First is { } first && !(_first < first))
                _first = first;

            if (cells.LastWithValue is { } last && !(_last > last))
            {
                _last = last;
                _lastValue = cells[last];
            }
        }

        public object?[] ToRow() =>
            [
                id,
                _first?.Frequency.Name(),
                _first,
                _last,
                _lastValue,
                _releases,
                _metadata[Metadata.Transformation],
                _metadata[Metadata.Units],
                _metadata[Metadata.Title],
            ];

        public string ToNote() =>
            $"{id} is {_first?.Frequency.Name()}, from {_first} to {_last}, whose value is {Table.Text(_lastValue)}.";
    }
}
