using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Supervised;

/// <summary>
/// For each entry of a matrix, how many distinct values of its column are smaller. Trees need nothing else of the
/// predictors' order.
/// </summary>
internal sealed class ColumnRanks
{
    public const int MaxBins = 96;
    private const string TooManyRows = "estimate.too_many_rows";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ColumnRanks(Matrix data)
    {
        if (data.Rows > ushort.MaxValue)
            throw new EstimationException(
                TooManyRows,
                $"A tree takes at most {ushort.MaxValue} observations and has {data.Rows}."
            );

        ByColumn = new ushort[data.Data.Length];
        ByRow = new ushort[data.Data.Length];
        Bins = new byte[data.Data.Length];
        SharesBins = new bool[data.Columns];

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
            {
                if (values[i] != values[i - 1])
                    rank++;

                ByColumn[column * data.Rows + rows[i]] = rank;
                ByRow[rows[i] * data.Columns + column] = rank;
            }

            SharesBins[column] = rank >= MaxBins;
            var ranksPerBin = rank / MaxBins + 1;
            for (var at = column * data.Rows; at < (column + 1) * data.Rows; at++)
                Bins[at] = (byte)(ByColumn[at] / ranksPerBin * 2);

            BinCount = Math.Max(BinCount, rank / ranksPerBin + 1);
        }
    }

    /// <summary>Column after column, for nodes with many rows.</summary>
    public ushort[] ByColumn { get; }

    /// <summary>Row after row, for nodes with few.</summary>
    public ushort[] ByRow { get; }

    /// <summary>
    /// Twice the number of the bin of neighbouring ranks that each entry falls in, column after column. Doubled, it is
    /// an address that needs no shift.
    /// </summary>
    public byte[] Bins { get; }

    /// <summary>The most bins that a column fills.</summary>
    public int BinCount { get; }

    /// <summary>For each column, whether it has so many values that several share a bin.</summary>
    public bool[] SharesBins { get; }
}
