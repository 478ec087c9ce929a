using System.Runtime.CompilerServices;

namespace Archive.Econometrics.Numerics;

/// <summary>
/// Columns centred and divided by their standard deviation (divisor n - 1), with their Gram matrix, which is computed
/// once for all who share this. A constant column becomes zeros and has the scale 0.
/// </summary>
internal sealed class Standardised
{
    private readonly Lazy<Matrix> _gram;

    /// <param name="rescale">False only centres, for a panel that was standardised before its gaps were filled.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Standardised(Matrix data, bool rescale = true)
    {
        EstimationException.RequireRows(data.Rows, 2, "Standardising");
        Values = Matrix.Uninitialised(data.Rows, data.Columns);
        Means = new double[data.Columns];
        Scales = new double[data.Columns];
        for (var j = 0; j < data.Columns; j++)
        {
            var column = Values.Column(j);
            var mean = Vectors.Mean(data.Column(j));
            Means[j] = mean;
            Vectors.Rescale(data.Column(j), mean, 1, column);

            var deviation = Math.Sqrt(Vectors.SumOfSquares(column) / (data.Rows - 1));
            var isConstant = deviation <= 1e-13 * Math.Abs(mean);
            if (!isConstant)
                Scales[j] = rescale ? deviation : 1;

            Vectors.Scale(Scales[j] == 0 ? 0 : 1 / Scales[j], column);
        }

        _gram = new Lazy<Matrix>(Values.Gram);
    }

    public Matrix Values { get; }

    public double[] Means { get; }

    public double[] Scales { get; }

    /// <summary>Z'Z, which is n - 1 times the correlation matrix.</summary>
    public Matrix Gram => _gram.Value;

    /// <summary>A further row on the same scale.</summary>
    public double[] Apply(ReadOnlySpan<double> row)
    {
        Matrix.Require(row.Length == Means.Length);
        var result = new double[row.Length];
        for (var j = 0; j < row.Length; j++)
            result[j] = Scales[j] == 0 ? 0 : (row[j] - Means[j]) / Scales[j];

        return result;
    }
}
