using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Supervised;

/// <summary>For each entry of a matrix, how many distinct values of its column are smaller. Trees need nothing else of the predictors' order.</summary>
internal sealed class ColumnRanks
{
    private const string TooManyRows = "estimate.too_many_rows";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ColumnRanks(Matrix data)
    {
        if (data.Rows > ushort.MaxValue)
            throw new EstimationException(TooManyRows, $"A tree takes at most {ushort.MaxValue} observations and has {data.Rows}.");
        (ByColumn, ByRow) = (new ushort[data.Data.Length], new ushort[data.Data.Length]);
        var values = new double[data.Rows];
        var rows = new int[data.Rows];
        for (var column = 0; column < data.Columns; column++)
        {
            data.Column(column).CopyTo(values);
            for (var row = 0; row < rows.Length; row++)
                rows[row] = row;
            Array.Sort(values, rows);
            ushort rank = 0;
            for (var i = 1; i < rows.Length; i++)
                ByColumn[column * data.Rows + rows[i]] = ByRow[rows[i] * data.Columns + column] = values[i] == values[i - 1] ? rank : ++rank;
        }
    }

    /// <summary>Column after column, for nodes with many rows.</summary>
    public ushort[] ByColumn { get; }

    /// <summary>Row after row, for nodes with few.</summary>
    public ushort[] ByRow { get; }
}
