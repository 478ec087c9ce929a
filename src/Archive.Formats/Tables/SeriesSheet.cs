using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>A table with a row for each series and no periods: a side file of metadata or of delays.</summary>
internal sealed class SeriesSheet
{
    private readonly Grid _grid;
    private readonly int _header;
    private readonly string[] _keys;
    private readonly int _series;

    private SeriesSheet(Grid grid, int header, string[] keys)
    {
        _grid = grid;
        _header = header;
        _keys = keys;
        _series = keys.Find(ColumnNames.Series);
    }

    public bool HasEachSeriesOnce =>
        Enumerable
            .Range(_header, _grid.RowCount - _header)
            .CountBy(row => _grid.Text(row, _series))
            .All(name => name.Value == 1 || name.Key.Length == 0);

    /// <summary>Null when no row near the top names a column of series and a column that describes them.</summary>
    public static SeriesSheet? Find(Grid grid) =>
        (
            from row in Enumerable.Range(0, Math.Min(grid.RowCount, Heading.Reach))
            let keys = Heading.Keys(grid, row)
            let series = keys.Find(ColumnNames.Series)
            where series >= 0 && keys.Where((key, column) => column != series && Describes(key)).Any()
            select new SeriesSheet(grid, row, keys)
        ).FirstOrDefault();

    /// <summary>Reads a frequency's name in English or Portuguese; null for one that the archive does not have.</summary>
    public static Frequency? FrequencyNamed(string text) =>
        Words.Fold(text.Split(',')[0]) switch
        {
            "d" or "b" or "daily" or "diaria" or "diario" => Frequency.Daily,
            "w" or "weekly" or "semanal" => Frequency.Weekly,
            "m" or "monthly" or "mensal" => Frequency.Monthly,
            "q" or "t" or "quarterly" or "trimestral" => Frequency.Quarterly,
            "sa" or "semiannual" or "semestral" => Frequency.Semiannual,
            "a" or "y" or "annual" or "yearly" or "anual" => Frequency.Annual,
            _ => null,
        };

    public IReadOnlyDictionary<string, Frequency?> Frequencies() =>
        Column(
            _keys.Find("frequencyshort", "pernome") is var own and >= 0 ? own : _keys.Find(ColumnNames.Frequency),
            (text, _) => FrequencyNamed(text)
        );

    public IReadOnlyDictionary<string, T> Delays<T>(Func<string, string, T> read) =>
        Column(_keys.Find(ColumnNames.Delay), read);

    /// <summary>The usual columns under their usual keys, and the others under their own names.</summary>
    public OrderedDictionary<string, Metadata> Metadata(Notes notes)
    {
        var usual = ColumnNames
            .Metadata.Select(entry =>
                (entry.Key, Column: _keys.Find([.. entry.Names.Where(name => name != _keys[_series])]))
            )
            .Where(entry => entry.Column >= 0)
            .ToArray();
        var others = _grid
            .Filled(_header)
            .Except([_series, .. usual.Select(entry => entry.Column)])
            .Take(40)
            .Select(column => (Key: _grid.Text(_header, column).ToLowerInvariant(), Column: column));
        var columns = usual.Concat(others).DistinctBy(entry => entry.Key).ToArray();
        if (_keys.Contains("trans"))
            notes.Add(
                "Column 'trans' is kept as a remark, since its codes need not be FRED-MD's; "
                    + "only a column named 'transformation' or 'tcode' sets how a series is transformed."
            );
        return BySeries(
            row =>
                columns.Aggregate(Core.Metadata.None, (metadata, entry) =>
                    Descriptions.With(metadata, entry.Key, _grid, row, entry.Column)
                ),
            (a, b) => a.SameAs(b)
        );
    }

    private static bool Describes(string key) =>
        ColumnNames.MetadataKey(key) is not null
        || ColumnNames.Delay.Contains(key)
        || ColumnNames.Frequency.Contains(key);

    private OrderedDictionary<string, T> Column<T>(int column, Func<string, string, T> read) =>
        column < 0
            ? []
            : BySeries(row => read(_grid.Text(row, column), _grid.Place(row)), EqualityComparer<T>.Default.Equals);

    private OrderedDictionary<string, T> BySeries<T>(Func<int, T> read, Func<T, T, bool> same)
    {
        var entries = new OrderedDictionary<string, T>();
        for (var row = _header + 1; row < _grid.RowCount; row++)
        {
            if (_grid.Text(row, _series) is not { Length: > 0 } name || _grid.Filled(row).Count() < 2)
                continue;
            var entry = read(row);
            if (!entries.TryAdd(name, entry) && !same(entries[name], entry))
                throw new RefusalException(
                    "side_file.repeated_series",
                    $"{Words.Quote(name)} is described twice, in different ways.",
                    "Keep one row for each series.",
                    _grid.Place(row)
                );
        }

        return entries;
    }
}
