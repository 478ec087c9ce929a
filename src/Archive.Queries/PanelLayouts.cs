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
        foreach (var (id, cells, _) in columns)
        {
            object series = id;
            for (var index = cells.Start; index < cells.End; index++)
            {
                if (cells.CellAt(index) is var cell && !Cell.IsAbsent(cell))
                    rows.Add([series, new TimePeriod(cells.Frequency, index), double.IsNaN(cell) ? double.NaN : cell]);
            }
        }
        return new("values", ["series", "period", "value"], rows);
    }

    /// <summary>Series of different frequencies keep their own periods, each row after the shorter ones that it spans.</summary>
    public static Table Wide(IReadOnlyList<PanelColumn> columns)
    {
        var held = Held(columns);
        return new(
            "values",
            ["period", .. Headings(held)],
            Grid([.. held.Select(column => column.Cells)], period => period)
        );
    }

    /// <summary>The layout of FRED-MD, or of FRED-QD for quarters, which dates a quarter by its last month.</summary>
    public static Table FredMd(IReadOnlyList<PanelColumn> columns)
    {
        var held = Held(columns);
        var frequencies = held.Select(column => column.Cells.Frequency).Distinct().ToArray();
        if (frequencies is not ([] or [Frequency.Monthly] or [Frequency.Quarterly]))
        {
            throw new RefusalException(
                "layout.frequency",
                $"The FRED-MD layout holds months or quarters, and these series are {string.Join(" and ", frequencies.Select(Frequencies.Name))}.",
                "Add --frequency monthly or --frequency quarterly."
            );
        }
        object?[] codes =
        [
            frequencies is [Frequency.Quarterly] ? "transform" : "Transform:",
            .. held.Select(column => (object)FredMdCode(column.Transformation)),
        ];
        object?[][] factors = frequencies is [Frequency.Quarterly]
            ?
            [
                ["factors", .. held.Select(_ => (object)1)],
            ]
            : [];
        return new(
            "values",
            ["sasdate", .. Headings(held)],
            [
                .. factors,
                codes,
                .. Grid([.. held.Select(column => column.Cells)], period =>
                    $"{period.LastDay.Month}/1/{period.LastDay.Year:D4}"
                ),
            ]
        );
    }

    /// <summary>A row for each period that any column holds: its label, then a number or NaN for each column.</summary>
    public static List<object?[]> Grid(IReadOnlyList<Observations> columns, Func<TimePeriod, object> label)
    {
        object empty = double.NaN;
        var rows = new Dictionary<TimePeriod, object?[]>();
        for (var column = 0; column < columns.Count; column++)
        {
            foreach (var (held, value) in columns[column].Rows())
            {
                // A week prints as its day, so the two share a row.
                var period = held.Frequency == Frequency.Weekly ? new TimePeriod(Frequency.Daily, held.Index) : held;
                if (!rows.TryGetValue(period, out var row))
                    rows[period] = row = [label(period), .. Enumerable.Repeat(empty, columns.Count)];
                row[column + 1] = value;
            }
        }
        return [.. rows.OrderBy(row => row.Key.LastDay).ThenBy(row => row.Key.Frequency).Select(row => row.Value)];
    }

    private static PanelColumn[] Held(IReadOnlyList<PanelColumn> columns) =>
        [.. columns.Where(column => !column.Cells.IsEmpty)];

    /// <summary>Bare names, so that the file imports as it came, except where one would repeat.</summary>
    private static IEnumerable<string> Headings(PanelColumn[] columns)
    {
        var uses = columns
            .Select(column => column.Series.Name)
            .Append("period")
            .Append("sasdate")
            .ToLookup(name => name);
        return columns.Select(column =>
            uses[column.Series.Name].Count() == 1 ? column.Series.Name : column.Series.ToString()
        );
    }

    private static int FredMdCode(string? transformation) =>
        transformation switch
        {
            [>= '1' and <= '7' and var digit] => digit - '0',
            "chg" => 2,
            "log" => 4,
            "cch" or "cca" => 5,
            _ => 1,
        };
}
