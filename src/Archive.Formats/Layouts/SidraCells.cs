using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;

namespace Archive.Formats.Layouts;

/// <summary>What SIDRA's replies and exports share: its symbols, and the names that their series get.</summary>
internal sealed class SidraCells(Draft draft, Grid grid)
{
    private readonly CellCollector _panel = new(draft, grid);

    /// <summary>A dash is exactly zero. A capital letter stands for a value withheld or given only as a band.</summary>
    public double[][] Numbers(int[] rows, IReadOnlyList<int> columns) =>
        draft.Cells.Numbers(
            grid,
            rows,
            columns,
            _ => "",
            grid.Envelope is not null ? DecimalMark.Point : null,
            symbol =>
                symbol switch
                {
                    "-" => 0,
                    [>= 'A' and <= 'Z'] => Cell.Missing,
                    _ => null,
                }
        );

    /// <param name="labels">The variable, then the territory and the categories. All of Brazil goes without saying.</param>
    public void Add(IEnumerable<string> labels, string units, TimePeriod period, double cell, int row)
    {
        var name = string.Join('.', labels.Where(label => label is not ("" or "Brasil"))) is { Length: > 0 } joined
            ? joined
            : draft.FallbackName;
        var series = _panel.Series(name, row);
        series.Frequency ??= period.Frequency == Frequency.Daily ? null : period.Frequency;
        series.Describe(Metadata.Units, units);
        series.Describe(Metadata.Source, "IBGE");
        _panel.Add(name, null, period, Cell.Of(cell), row);
    }

    public void AddToDraft() => _panel.AddToDraft(Coverage.NamedSeries);
}
