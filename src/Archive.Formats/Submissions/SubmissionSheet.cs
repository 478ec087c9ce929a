using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Submissions;

/// <summary>One way of laying out forecasts. A new one is a class and a line in <see cref="SubmissionReader"/>.</summary>
internal interface ISubmissionLayout
{
    /// <summary>The name for --format.</summary>
    string Name { get; }

    /// <summary>Whether a row of folded names is its header.</summary>
    bool Heads(string[] keys);

    IEnumerable<Claim> Read(SubmissionSheet sheet);
}

/// <summary>The rows of forecasts under a header, read a column at a time.</summary>
internal sealed class SubmissionSheet
{
    private readonly CellReader _cells;
    private readonly int[] _rows;

    public SubmissionSheet(InputFile file, Grid grid, int header, SubmitOptions options, Notes notes)
    {
        (File, Grid, Header, Options, Notes, Keys, _cells) = (
            file,
            grid,
            header,
            options,
            notes,
            Heading.Keys(grid, header),
            new(options.Reading, notes)
        );
        var below = Enumerable.Range(header + 1, grid.RowCount - header - 1).ToLookup(IsRemark);
        _rows = [.. below[false]];
        TableBody.NotePassedOver(grid, [.. Enumerable.Range(0, header), .. below[true]], notes);
        foreach (
            var row in _rows.Where(row =>
                grid.Filled(row).Last() >= Keys.Length
                || (grid.EndsAbruptly && row == grid.RowCount - 1 && grid.Width(row) < Keys.Length)
            )
        )
        {
            throw new RefusalException(
                "table.row_length",
                $"This row has {grid.Width(row)} cells, and the table has {Keys.Length} columns.",
                "Complete it, and put quotation marks around cells that hold the separator, such as \"1,5\".",
                grid.Place(row)
            );
        }
    }

    public InputFile File { get; }

    public Grid Grid { get; }

    public int Header { get; }

    public SubmitOptions Options { get; }

    public Notes Notes { get; }

    /// <summary>The names of the columns, folded.</summary>
    public string[] Keys { get; }

    /// <summary>The indexes that the other members take.</summary>
    public IEnumerable<int> Rows => Enumerable.Range(0, _rows.Length);

    public string Place(int row) => Grid.Place(_rows[row]);

    /// <summary>The first of the names that occurs, or -1.</summary>
    public int Column(params ReadOnlySpan<string> names) =>
        Keys.Find(names) is var column && (column < 0 || Array.LastIndexOf(Keys, Keys[column]) == column)
            ? column
            : throw new RefusalException(
                "table.repeated_column",
                $"Two columns are named {Words.Quote(Grid[Header, column])}.",
                "Remove one.",
                Grid.Place(Header)
            );

    /// <summary>Empty where there is no such column.</summary>
    public string Text(int row, int column) => Grid.Text(_rows[row], column);

    public string Required(int row, int column) =>
        Text(row, column) is { Length: > 0 } text
            ? text
            : throw new RefusalException(
                "submit.empty_cell",
                $"Column {Words.Quote(Grid[Header, column])} is empty in this row.",
                "Fill it in, or remove the row.",
                Place(row)
            );

    public TimePeriod[] Periods(int column, DateOrder? custom = null) => _cells.Periods(Texts(column), Place, custom);

    public Publication[] Origins(int column, DateOrder? custom = null) => _cells.Vintages(Texts(column), Place, custom);

    /// <summary>For each column, NaN where a row has no number.</summary>
    public double[][] Numbers(IReadOnlyList<int> columns, DecimalMark? custom = null) =>
        _cells.Numbers(Grid, _rows, columns, column => Grid.Text(Header, column), custom);

    /// <summary>The one column of values of a layout with a row for each forecast.</summary>
    public double[] Values(int column)
    {
        var values = Numbers([column])[0];
        if (values.Count(double.IsNaN) is var empty and > 0)
            Notes.Add(
                $"Rows with no value were passed over: {empty}, from {Place(Array.FindIndex(values, double.IsNaN))}."
            );
        return values;
    }

    public int Integer(int row, int column, int least, int most) =>
        NumberText.TryParse(Text(row, column), DecimalMark.Point, out var number)
        && double.IsInteger(number)
        && number >= least
        && number <= most
            ? (int)number
            : throw new RefusalException(
                "number.unreadable",
                $"{Words.Quote(Text(row, column))} in column {Words.Quote(Grid[Header, column])} is not a whole number from {least} to {most}.",
                "Correct it.",
                Place(row)
            );

    public int Horizon(int row, int column) => Integer(row, column, -1000, 1000);

    /// <summary>A probability has no thousands, so either decimal mark will do.</summary>
    public double Level(int row, int column) =>
        NumberText.TryParse(Text(row, column).Replace(',', '.'), DecimalMark.Point, out var level)
        && level is >= 0 and <= 1
            ? level
            : throw new RefusalException(
                "submit.level",
                $"{Words.Quote(Text(row, column))} is not the level of a quantile.",
                "Give a probability from 0 to 1, such as 0.05.",
                Place(row)
            );

    private string[] Texts(int column) => Array.ConvertAll(_rows, row => Grid.Text(row, column));

    /// <summary>True for a comment, a footer of one cell, or the names over again.</summary>
    private bool IsRemark(int row) =>
        (Grid[row, 0] is ['#', ..] && !NumberText.IsMissing(Grid[row, 0]))
        || (Grid.Filled(row).Count() == 1 && (Grid[row, 0].Contains(' ') || Grid[row, 0].Contains(':')))
        || (Words.Fold(Grid[row, 0]) == Keys[0] && Heading.Keys(Grid, row).SequenceEqual(Keys));
}
