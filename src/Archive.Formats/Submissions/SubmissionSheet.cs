using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Submissions;

/// <summary>The rows of forecasts under a header, read a column at a time.</summary>
internal sealed class SubmissionSheet
{
    private readonly CellReader _cells;
    private readonly int[] _rows;

    public SubmissionSheet(InputFile file, Grid grid, int headerRow, SubmitOptions options, Notes notes)
    {
        File = file;
        Grid = grid;
        HeaderRow = headerRow;
        Options = options;
        Notes = notes;
        Keys = Heading.Keys(grid, headerRow);
        _cells = new CellReader(options.Reading, notes);

        var rowsBelow = Enumerable.Range(headerRow + 1, grid.RowCount - headerRow - 1);
        var byIsRemark = rowsBelow.ToLookup(IsRemark);
        _rows = [.. byIsRemark[false]];
        TableBody.NotePassedOver(grid, [.. Enumerable.Range(0, headerRow), .. byIsRemark[true]], notes);

        foreach (var gridRow in _rows)
            CheckRowLength(gridRow);
    }

    public InputFile File { get; }

    public Grid Grid { get; }

    public int HeaderRow { get; }

    public SubmitOptions Options { get; }

    public Notes Notes { get; }

    /// <summary>The names of the columns, folded.</summary>
    public string[] Keys { get; }

    /// <summary>The indexes that the other members take.</summary>
    public IEnumerable<int> Rows => Enumerable.Range(0, _rows.Length);

    public string Place(int row) => Grid.Place(_rows[row]);

    /// <summary>The first of the names that occurs, or -1.</summary>
    public int Column(params ReadOnlySpan<string> names)
    {
        var column = Keys.Find(names);
        var isRepeated = column >= 0 && Array.LastIndexOf(Keys, Keys[column]) != column;
        if (isRepeated)
            throw new RefusalException(
                "table.repeated_column",
                $"Two columns are named {QuotedName(column)}.",
                "Remove one.",
                Grid.Place(HeaderRow)
            );

        return column;
    }

    public int[] ColumnsWhere(Func<string, bool> isKey) =>
        [.. Enumerable.Range(0, Keys.Length).Where(column => isKey(Keys[column]))];

    public string HeaderText(int column) => Grid.Text(HeaderRow, column);

    /// <summary>The periods that name columns.</summary>
    public TimePeriod[] HeaderPeriods(int[] columns) =>
        _cells.Periods(Array.ConvertAll(columns, HeaderText), _ => Grid.Place(HeaderRow));

    /// <summary>Empty where there is no such column.</summary>
    public string Text(int row, int column) => Grid.Text(_rows[row], column);

    public string RequiredText(int row, int column)
    {
        var text = Text(row, column);
        if (text == "")
            throw new RefusalException(
                "submit.empty_cell",
                $"Column {QuotedName(column)} is empty in this row.",
                "Fill it in, or remove the row.",
                Place(row)
            );

        return text;
    }

    public TimePeriod[] Periods(int column, DateOrder? custom = null) => _cells.Periods(Texts(column), Place, custom);

    public Publication[] Origins(int column, DateOrder? custom = null) => _cells.Vintages(Texts(column), Place, custom);

    /// <summary>For each column, NaN where a row has no number.</summary>
    public double[][] Numbers(IReadOnlyList<int> columns, DecimalMark? custom = null) =>
        _cells.Numbers(Grid, _rows, columns, HeaderText, custom);

    /// <summary>The one column of values of a layout with a row for each forecast.</summary>
    public double[] Values(int column)
    {
        var values = Numbers([column])[0];
        var firstEmpty = Array.FindIndex(values, double.IsNaN);
        if (firstEmpty >= 0)
            Notes.Add($"Rows with no value were passed over: {values.Count(double.IsNaN)}, from {Place(firstEmpty)}.");

        return values;
    }

    public int Integer(int row, int column, int min, int max)
    {
        var text = Text(row, column);
        var isInteger = NumberText.TryParse(text, DecimalMark.Point, out var number) && double.IsInteger(number);
        if (isInteger && number >= min && number <= max)
            return (int)number;

        throw new RefusalException(
            "number.unreadable",
            $"{Words.Quote(text)} in column {QuotedName(column)} is not a whole number from {min} to {max}.",
            "Correct it.",
            Place(row)
        );
    }

    public int Horizon(int row, int column) => Integer(row, column, -1000, 1000);

    /// <summary>A probability has no thousands, so either decimal mark will do.</summary>
    public double QuantileLevel(int row, int column)
    {
        var text = Text(row, column);
        if (NumberText.TryParse(text.Replace(',', '.'), DecimalMark.Point, out var level) && level is >= 0 and <= 1)
            return level;

        throw new RefusalException(
            "submit.level",
            $"{Words.Quote(text)} is not the level of a quantile.",
            "Give a probability from 0 to 1, such as 0.05.",
            Place(row)
        );
    }

    private string QuotedName(int column) => Words.Quote(Grid[HeaderRow, column]);

    private string[] Texts(int column) => Array.ConvertAll(_rows, row => Grid.Text(row, column));

    private void CheckRowLength(int gridRow)
    {
        var isTooLong = Grid.FilledColumns(gridRow).Last() >= Keys.Length;
        var isCutShort = Grid.EndsAbruptly && gridRow == Grid.RowCount - 1 && Grid.Width(gridRow) < Keys.Length;
        if (isTooLong || isCutShort)
            throw new RefusalException(
                "table.row_length",
                $"This row has {Grid.Width(gridRow)} cells, and the table has {Keys.Length} columns.",
                "Complete it, and put quotation marks around cells that hold the separator, such as \"1,5\".",
                Grid.Place(gridRow)
            );
    }

    /// <summary>True for a comment, a footer of one cell, or the names over again.</summary>
    private bool IsRemark(int gridRow)
    {
        var first = Grid[gridRow, 0];
        var isComment = first.StartsWith('#') && !NumberText.IsMissing(first);
        var isFooter = Grid.FilledColumns(gridRow).Count() == 1 && (first.Contains(' ') || first.Contains(':'));
        var repeatsHeader = Words.Fold(first) == Keys[0] && Heading.Keys(Grid, gridRow).SequenceEqual(Keys);
        return isComment || isFooter || repeatsHeader;
    }
}
