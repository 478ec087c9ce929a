using System.Runtime.CompilerServices;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>Reads the numbers of a table under one decimal mark: the user's, else the one that some cell proves, else the custom of its kind of file.</summary>
internal sealed class NumberColumns(
    Grid grid,
    int[] rows,
    IReadOnlyList<int> columns,
    Func<int, string> name,
    Notes notes
)
{
    private const string Flags = "--decimal point or --decimal comma";

    private string? _proof;

    public double[][] Read(DecimalMark? stated, DecimalMark? custom, Func<string, double?>? symbols)
    {
        var mark = stated ?? FindMark(custom);
        var cells = columns.Select(_ => GC.AllocateUninitializedArray<double>(rows.Length)).ToArray();
        Fill(cells, [.. columns], mark, symbols);
        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(double[][] cells, int[] wanted, DecimalMark mark, Func<string, double?>? symbols)
    {
        var quick = Array.Empty<double>();
        for (var i = 0; i < rows.Length; i++)
        {
            var plain = grid.Plain(rows[i]);
            var width = plain?.Width ?? 0;
            if (quick.Length < width)
                quick = new double[width];
            plain?.ReadNumbers(quick, mark);
            for (var j = 0; j < wanted.Length; j++)
            {
                var cell = wanted[j] < width ? quick[wanted[j]] : Cell.Missing;
                cells[j][i] = Cell.Same(cell, Cell.Missing) ? FromText(rows[i], wanted[j], mark, symbols) : cell;
            }
        }
    }

    private double FromText(int row, int column, DecimalMark mark, Func<string, double?>? symbols)
    {
        var text = grid[row, column];
        if (text.IsEmpty)
            return Cell.Absent;
        var figure = Words.WithoutFootnote(text);
        if (!NumberText.TryParse(figure, grid.IsTyped(row, column) ? DecimalMark.Point : mark, out var value))
            return symbols?.Invoke(text.ToString())
                ?? (NumberText.IsMissing(text) ? Cell.Missing : throw Unreadable(row, column, mark));
        if (figure.Length < text.Length)
            notes.Add("Footnote marks after numbers, such as * and (p), were dropped.");
        if (figure[^1] == '%')
            notes.Add("Percent signs were dropped: 1.5% is 1.5.");
        return value;
    }

    private DecimalMark FindMark(DecimalMark? custom)
    {
        (int Row, int Column)? doubt = null;
        foreach (var row in rows)
        {
            foreach (var column in columns)
            {
                var text = Words.WithoutFootnote(grid[row, column]);
                if (!text.ContainsAny('.', ',') || grid.IsTyped(row, column))
                    continue;
                var asPoint = NumberText.TryParse(text, DecimalMark.Point, out _);
                var asComma = NumberText.TryParse(text, DecimalMark.Comma, out _);
                if (asPoint && asComma)
                    doubt ??= (row, column);
                if (asPoint == asComma)
                    continue;
                _proof = $"{Words.Quote(text)} in {grid.Line(row)}";
                if (asComma)
                    notes.Add("Numbers have decimal commas.");
                return asPoint ? DecimalMark.Point : DecimalMark.Comma;
            }
        }

        return doubt is var (doubtRow, doubtColumn) ? custom ?? Settle(doubtRow, doubtColumn) : DecimalMark.Point;
    }

    /// <summary>Every mark in the table is followed by three digits. Only a file whose separator goes with that decimal mark is read without asking.</summary>
    private DecimalMark Settle(int row, int column)
    {
        var text = grid.Text(row, column);
        var (mark, sign) = text.Contains('.') ? (DecimalMark.Point, '.') : (DecimalMark.Comma, ',');
        var doubt = $"{Words.Quote(text)} may have a decimal {(sign == '.' ? "point" : "comma")} or a thousands mark";
        var isCustomary = sign == '.' ? grid.Separator == ',' || grid.Envelope is not null : grid.Separator == ';';
        if (
            !isCustomary
            || rows.Any(other =>
                columns.Any(beside =>
                    grid[other, beside].Contains(sign == '.' ? ',' : '.') && NumberText.IsNumber(grid[other, beside])
                )
            )
        )
            throw new RefusalException(
                "number.ambiguous",
                $"{doubt}, and no other number tells which.",
                $"Say which with {Flags}.",
                grid.Place(row)
            );
        notes.Add($"{doubt}; it was read as decimal, as is usual in such a file. {Flags} settles it.");
        return mark;
    }

    private RefusalException Unreadable(int row, int column, DecimalMark mark)
    {
        var cell =
            $"{Words.Quote(grid[row, column])} in column {(name(column) is { Length: > 0 } named ? Words.Quote(named) : column + 1)}";
        return !NumberText.IsNumber(grid[row, column])
            ? new(
                "number.unreadable",
                $"{cell} is not a number.",
                "Correct it, or leave the cell empty.",
                grid.Place(row)
            )
            : new(
                "number.mixed_marks",
                $"{cell} is not a number with a decimal {(mark == DecimalMark.Point ? "point" : "comma")}{(_proof is null ? "" : $", which {_proof} has")}.",
                $"Write all numbers with one decimal mark, which {Flags} can name.",
                grid.Place(row)
            );
    }
}
