using Archive.Core;

namespace Archive.Queries;

/// <param name="Transformation">The transform that the publisher suggests for these cells.</param>
internal sealed record PanelColumn(SeriesId Series, Observations Cells, string? Transformation);

/// <summary>Lays several series out as one table.</summary>
internal static class PanelLayouts
{
    public static Table Long(IReadOnlyList<PanelColumn> columns)
    {
        var rows = new List<object?[]>(columns.Sum(column => column.Cells.Cells.Length));
        foreach (var column in columns)
        {
            // Boxed once, for all its rows.
            object series = column.Series;
            var cells = column.Cells;
            for (var index = cells.Start; index < cells.End; index++)
            {
                var cell = cells.CellAt(index);
                if (!Cell.IsAbsent(cell))
                    rows.Add([series, new TimePeriod(cells.Frequency, index), double.IsNaN(cell) ? double.NaN : cell]);
            }
        }

        return new Table("values", ["series", "period", "value"], rows);
    }

    /// <summary>
    /// Series of different frequencies keep their own periods, each row after the shorter ones that it spans.
    /// </summary>
    public static Table Wide(IReadOnlyList<PanelColumn> columns)
    {
        var filled = NonEmpty(columns);
        var rows = Grid([.. filled.Select(column => column.Cells)], period => period);
        return new Table("values", ["period", .. Headings(filled)], rows);
    }

    /// <summary>The layout of FRED-MD, or of FRED-QD for quarters, which dates a quarter by its last month.</summary>
    public static Table FredMd(IReadOnlyList<PanelColumn> columns)
    {
        var filled = NonEmpty(columns);
        var isQuarterly = FredMdFrequency(filled) == Frequency.Quarterly;

        var rows = new List<object?[]>();
        if (isQuarterly)
            rows.Add(["factors", .. filled.Select(_ => (object)1)]);

        var codes = filled.Select(column => (object)FredMdCode(column.Transformation));
        rows.Add([isQuarterly ? "transform" : "Transform:", .. codes]);
        rows.AddRange(Grid([.. filled.Select(column => column.Cells)], FredMdDate));
        return new Table("values", ["sasdate", .. Headings(filled)], rows);
    }

    /// <summary>A row for each period that any column holds: its label, then a number or NaN for each column.</summary>
    public static List<object?[]> Grid(IReadOnlyList<Observations> columns, Func<TimePeriod, object> label)
    {
        object empty = double.NaN;
        var rows = new Dictionary<TimePeriod, object?[]>();
        for (var column = 0; column < columns.Count; column++)
        {
            foreach (var (own, value) in columns[column].Rows())
            {
                // A week prints as its day, so the two share a row.
                var period = own.Frequency == Frequency.Weekly ? new TimePeriod(Frequency.Daily, own.Index) : own;
                if (!rows.TryGetValue(period, out var row))
                {
                    row = [label(period), .. Enumerable.Repeat(empty, columns.Count)];
                    rows[period] = row;
                }

                row[column + 1] = value;
            }
        }

        return [.. rows.OrderBy(row => row.Key.LastDay).ThenBy(row => row.Key.Frequency).Select(row => row.Value)];
    }

    private static PanelColumn[] NonEmpty(IReadOnlyList<PanelColumn> columns) =>
        [.. columns.Where(column => !column.Cells.IsEmpty)];

    /// <summary>Bare names, so that the file imports as it came, except where one would repeat.</summary>
    private static IEnumerable<string> Headings(PanelColumn[] columns)
    {
        string[] names = ["period", "sasdate", .. columns.Select(column => column.Series.Name)];
        var uses = names.ToLookup(name => name);
        return columns.Select(column =>
            uses[column.Series.Name].Count() == 1 ? column.Series.Name : column.Series.ToString()
        );
    }

    /// <summary>The one frequency of the columns; monthly if there are none.</summary>
    private static Frequency FredMdFrequency(PanelColumn[] columns)
    {
        var frequencies = columns.Select(column => column.Cells.Frequency).Distinct().ToArray();
        if (frequencies.Length == 0)
            return Frequency.Monthly;

        if (frequencies.Length == 1 && frequencies[0] is Frequency.Monthly or Frequency.Quarterly)
            return frequencies[0];

        var names = string.Join(" and ", frequencies.Select(Frequencies.Name));
        throw new RefusalException(
            "layout.frequency",
            $"The FRED-MD layout holds months or quarters, and these series are {names}.",
            "Add --frequency monthly or --frequency quarterly."
        );
    }

    private static string FredMdDate(TimePeriod period) => $"{period.LastDay.Month}/1/{period.LastDay.Year:D4}";

    private static int FredMdCode(string? transformation) =>
        transformation switch
        {
            "2" or "chg" => 2,
            "3" => 3,
            "4" or "log" => 4,
            "5" or "cch" or "cca" => 5,
            "6" => 6,
            "7" => 7,
            _ => 1,
        };
}
