using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;

namespace Archive.Formats.Layouts;

/// <summary>What SIDRA's replies and exports share: its symbols, and the names that their series get.</summary>
internal sealed class SidraCells(Draft draft, Grid grid)
{
    private readonly CellCollector _collector = new(draft, grid);

    public double[][] Numbers(int[] rows, IReadOnlyList<int> columns)
    {
        DecimalMark? customary = grid.Envelope is not null ? DecimalMark.Point : null;
        return draft.Cells.Numbers(grid, rows, columns, name: _ => "", customary, ReadSymbol);
    }

    /// <param name="labels">
    /// The variable, then the territory and the categories. All of Brazil goes without saying.
    /// </param>
    public void Add(IEnumerable<string> labels, string units, TimePeriod period, double cell, int row)
    {
        var joined = string.Join('.', labels.Where(label => label is not ("" or "Brasil")));
        var name = joined.Length > 0 ? joined : draft.FallbackName;

        var series = _collector.Series(name, row);
        series.Frequency ??= period.Frequency == Frequency.Daily ? null : period.Frequency;
        series.Describe(Metadata.Units, units);
        series.Describe(Metadata.Source, "IBGE");
        _collector.Add(name, published: null, period, Cell.Of(cell), row);
    }

    public void AddToDraft() => _collector.AddToDraft(Coverage.NamedSeries);

    /// <summary>A dash is exactly zero. A capital letter stands for a value withheld or given only as a band.</summary>
    private static double? ReadSymbol(string symbol)
    {
        if (symbol == "-")
            return 0;

        return symbol.Length == 1 && char.IsAsciiLetterUpper(symbol[0]) ? Cell.Missing : null;
    }
}
