using System.Runtime.CompilerServices;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>
/// Reads the numbers of a table under one decimal mark: the user's, else the one that some cell proves, else the custom
/// of its kind of file.
/// </summary>
internal sealed class NumberColumns(
    Grid grid,
    int[] rows,
    IReadOnlyList<int> columns,
    Func<int, string> name,
    Notes notes
)
{
    private const string Flags = "--decimal point or --decimal comma";

    /// <summary>The cell that proved the decimal mark, as a refusal quotes it.</summary>
    private string? _proof;

    public double[][] Read(DecimalMark? stated, DecimalMark? customary, Func<string, double?>? symbols)
    {
        var mark = stated ?? FindMark(customary);
        var cells = columns.Select(_ => GC.AllocateUninitializedArray<double>(rows.Length)).ToArray();
        Fill(cells, [.. columns], mark, symbols);
        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(double[][] cells, int[] wanted, DecimalMark mark, Func<string, double?>? symbols)
    {
        var lineCells = Array.Empty<double>();
        for (var i = 0; i < rows.Length; i++)
        {
            var plain = grid.Plain(rows[i]);
            var width = plain?.Width ?? 0;
            if (lineCells.Length < width)
                lineCells = new double[width];

            // The fast path reads a whole line, and marks as missing each cell that needs its text read.
            plain?.ReadNumbers(lineCells, mark);
            for (var j = 0; j < wanted.Length; j++)
            {
                var cell = wanted[j] < width ? lineCells[wanted[j]] : Cell.Missing;
                cells[j][i] = Cell.HasSameBits(cell, Cell.Missing) ? FromText(rows[i], wanted[j], mark, symbols) : cell;
            }
        }
    }

    private double FromText(int row, int column, DecimalMark mark, Func<string, double?>? symbols)
    {
        var text = grid[row, column];
        if (text.IsEmpty)
            return Cell.Absent;

        var figure = Words.WithoutFootnote(text);
        var cellMark = grid.IsTyped(row, column) ? DecimalMark.Point : mark;
        if (NumberText.TryParse(figure, cellMark, out var value))
        {
            if (figure.Length < text.Length)
                notes.Add("Footnote marks after numbers, such as * and (p), were dropped.");

            if (figure[^1] == '%')
                notes.Add("Percent signs were dropped: 1.5% is 1.5.");

            return value;
        }

        if (symbols?.Invoke(text.ToString()) is { } cell)
            return cell;

        if (NumberText.IsMissing(text))
            return Cell.Missing;

        throw Unreadable(row, column, mark);
    }

    private DecimalMark FindMark(DecimalMark? customary)
    {
        (int Row, int Column)? firstAmbiguous = null;
        foreach (var row in rows)
        {
            foreach (var column in columns)
            {
                var text = Words.WithoutFootnote(grid[row, column]);
                if (!text.ContainsAny('.', ',') || grid.IsTyped(row, column))
                    continue;

                var readsWithPoint = NumberText.TryParse(text, DecimalMark.Point, out _);
                var readsWithComma = NumberText.TryParse(text, DecimalMark.Comma, out _);
                if (readsWithPoint && readsWithComma)
                    firstAmbiguous ??= (row, column);

                if (readsWithPoint == readsWithComma)
                    continue;

                _proof = $"{Words.Quote(text)} in {grid.Line(row)}";
                if (readsWithPoint)
                    return DecimalMark.Point;

                notes.Add("Numbers have decimal commas.");
                return DecimalMark.Comma;
            }
        }

        if (firstAmbiguous is not { } ambiguous)
            return DecimalMark.Point;

        return customary ?? AssumeMark(ambiguous.Row, ambiguous.Column);
    }

    /// <summary>
    /// Every mark in the table is followed by three digits. Only a file whose separator goes with that decimal mark is
    /// read without asking.
    /// </summary>
    private DecimalMark AssumeMark(int row, int column)
    {
        var text = grid.Text(row, column);
        var mark = text.Contains('.') ? DecimalMark.Point : DecimalMark.Comma;
        var otherSign = mark == DecimalMark.Point ? ',' : '.';
        var doubt = $"{Words.Quote(text)} may have a decimal {Describe(mark)} or a thousands mark";
        if (!GoesWithSeparator(mark) || AnyNumberContains(otherSign))
            throw new RefusalException(
                "number.ambiguous",
                $"{doubt}, and no other number tells which.",
                $"Say which with {Flags}.",
                grid.Place(row)
            );

        notes.Add($"{doubt}; it was read as decimal, as is usual in such a file. {Flags} settles it.");
        return mark;
    }

    private bool GoesWithSeparator(DecimalMark mark) =>
        mark == DecimalMark.Point ? grid.Separator == ',' || grid.Envelope is not null : grid.Separator == ';';

    private bool AnyNumberContains(char sign) =>
        rows.Any(row =>
            columns.Any(column => grid[row, column].Contains(sign) && NumberText.IsNumber(grid[row, column]))
        );

    private RefusalException Unreadable(int row, int column, DecimalMark mark)
    {
        var columnName = name(column);
        var columnLabel = columnName.Length > 0 ? Words.Quote(columnName) : $"{column + 1}";
        var cell = $"{Words.Quote(grid[row, column])} in column {columnLabel}";
        if (!NumberText.IsNumber(grid[row, column]))
            return new RefusalException(
                "number.unreadable",
                $"{cell} is not a number.",
                "Correct it, or leave the cell empty.",
                grid.Place(row)
            );

        var reason = _proof is null ? "" : $", which {_proof} has";
        return new RefusalException(
            "number.mixed_marks",
            $"{cell} is not a number with a decimal {Describe(mark)}{reason}.",
            $"Write all numbers with one decimal mark, which {Flags} can name.",
            grid.Place(row)
        );
    }

    private static string Describe(DecimalMark mark) => mark == DecimalMark.Point ? "point" : "comma";
}
