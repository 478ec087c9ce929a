using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>A table with a row for each series and no periods: a side file of metadata or of delays.</summary>
internal sealed class SeriesSheet
{
    private const int MaxOtherColumns = 40;

    private readonly Grid _grid;
    private readonly int _header;
    private readonly string[] _keys;
    private readonly int _seriesColumn;

    private SeriesSheet(Grid grid, int header, string[] keys)
    {
        _grid = grid;
        _header = header;
        _keys = keys;
        _seriesColumn = keys.Find(ColumnNames.Series);
    }

    public bool HasEachSeriesOnce
    {
        get
        {
            var rows = Enumerable.Range(_header, _grid.RowCount - _header);
            var names = rows.Select(row => _grid.Text(row, _seriesColumn)).Where(name => name.Length > 0).ToArray();
            return names.Distinct().Count() == names.Length;
        }
    }

    /// <summary>Null when no row near the top names a column of series and a column that describes them.</summary>
    public static SeriesSheet? Find(Grid grid)
    {
        for (var row = 0; row < Math.Min(grid.RowCount, Heading.MaxStartRow); row++)
        {
            var keys = Heading.Keys(grid, row);
            var seriesColumn = keys.Find(ColumnNames.Series);
            if (seriesColumn >= 0 && keys.Where((_, column) => column != seriesColumn).Any(Describes))
                return new SeriesSheet(grid, row, keys);
        }

        return null;
    }

    /// <summary>
    /// Reads a frequency's name in English or Portuguese; null for one that the archive does not have.
    /// </summary>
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

    public IReadOnlyDictionary<string, Frequency?> Frequencies()
    {
        // FRED's and Ipeadata's own columns come before the usual names.
        var column = _keys.Find(["frequencyshort", "pernome", .. ColumnNames.Frequency]);
        return ReadColumn(column, (text, _) => FrequencyNamed(text));
    }

    /// <param name="read">Reads a delay from its text and its place.</param>
    public IReadOnlyDictionary<string, T> Delays<T>(Func<string, string, T> read) =>
        ReadColumn(_keys.Find(ColumnNames.Delay), read);

    /// <summary>The usual columns under their usual keys, and the others under their own names.</summary>
    public OrderedDictionary<string, Metadata> Metadata(Notes notes)
    {
        var columns = MetadataColumns();
        if (_keys.Contains("trans"))
            notes.Add(
                "Column 'trans' is kept as a remark, since its codes need not be FRED-MD's; "
                    + "only a column named 'transformation' or 'tcode' sets how a series is transformed."
            );

        return BySeries(row => ReadMetadata(row, columns), (first, second) => first.SameAs(second));
    }

    private static bool Describes(string key) =>
        ColumnNames.MetadataKey(key) is not null
        || ColumnNames.Delay.Contains(key)
        || ColumnNames.Frequency.Contains(key);

    private OrderedDictionary<string, int> MetadataColumns()
    {
        var columnByKey = new OrderedDictionary<string, int>();
        foreach (var (key, names) in ColumnNames.Metadata)
        {
            var column = _keys.Find([.. names.Where(name => name != _keys[_seriesColumn])]);
            if (column >= 0)
                columnByKey.Add(key, column);
        }

        int[] taken = [_seriesColumn, .. columnByKey.Values];
        foreach (var column in _grid.FilledColumns(_header).Except(taken).Take(MaxOtherColumns))
            columnByKey.TryAdd(_grid.Text(_header, column).ToLowerInvariant(), column);

        return columnByKey;
    }

    private Metadata ReadMetadata(int row, OrderedDictionary<string, int> columnByKey)
    {
        var metadata = Core.Metadata.None;
        foreach (var (key, column) in columnByKey)
            metadata = Descriptions.With(metadata, key, _grid, row, column);

        return metadata;
    }

    private OrderedDictionary<string, T> ReadColumn<T>(int column, Func<string, string, T> read)
    {
        if (column < 0)
            return [];

        return BySeries(row => read(_grid.Text(row, column), _grid.Place(row)), EqualityComparer<T>.Default.Equals);
    }

    private OrderedDictionary<string, T> BySeries<T>(Func<int, T> read, Func<T, T, bool> same)
    {
        var entries = new OrderedDictionary<string, T>();
        for (var row = _header + 1; row < _grid.RowCount; row++)
        {
            var name = _grid.Text(row, _seriesColumn);
            if (name.Length == 0 || _grid.FilledColumns(row).Count() < 2)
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
