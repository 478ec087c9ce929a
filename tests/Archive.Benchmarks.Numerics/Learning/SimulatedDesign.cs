using System.Runtime.InteropServices;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Benchmarks.Numerics.Learning;

/// <summary>
/// Series that load on eight AR(0.95) factors with AR(0.8) noise, each at lags 0 to 3, and a target made of three
/// factors, five series and noise. The peers read the same numbers from a file.
/// </summary>
internal sealed class SimulatedDesign
{
    private const int Lags = 4;
    private const int Factors = 8;
    private const int NewRowCount = 3;

    private SimulatedDesign(int rows, int columns)
    {
        var rng = new Rng(rows);
        var length = rows + NewRowCount + Lags - 1;
        var count = columns / Lags;
        var factors = Autoregressions(length, Factors, 0.95, rng);
        var loadings = Matrix.Create(Factors, count, (_, _) => rng.NextNormal() / Math.Sqrt(Factors));
        var series = factors * loadings + Autoregressions(length, count, 0.8, rng);

        var all = Matrix.Create(rows + NewRowCount, columns, (row, column) =>
            series[row + Lags - 1 - column / count, column % count]
        );
        X = all.Slice(..rows, ..);
        NewRows = [.. Enumerable.Range(rows, NewRowCount).Select(all.Row)];

        Y = new double[rows];
        for (var row = 0; row < rows; row++)
        {
            var fromFactors = Vectors.Dot(factors.Row(row + Lags - 1).AsSpan(0, 3), [1, -0.6, 0.4]);
            var fromSeries = 0.2 * Vectors.Sum(X.Row(row).AsSpan(0, 5));
            Y[row] = fromFactors + fromSeries + 0.7 * rng.NextNormal();
        }
    }

    /// <summary>The size of the paper's daily design, and that of a monthly one.</summary>
    public static IEnumerable<SimulatedDesign> Both => [new(1950, 712), new(360, 500)];

    public Matrix X { get; }

    public double[] Y { get; }

    public double[][] NewRows { get; }

    /// <summary>The columns of each series.</summary>
    public int[][] Series => [.. Enumerable.Range(0, X.Columns / Lags).Select(ColumnsOf)];

    /// <summary>
    /// With nothing computed yet, so that a timing includes the standardising, the Gram matrix and the ranks.
    /// </summary>
    public TrainingSet Fresh() => new(X, Y);

    public string Label(string measure) => $"{measure}, {X.Rows} x {X.Columns}";

    public Dictionary<string, double> Peer(string script, params string[] arguments)
    {
        var file = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(file, MemoryMarshal.AsBytes<double>([.. Y, .. X.Data]));
            return Measure.Peer($"tests/Archive.Benchmarks.Numerics/Peers/{script}", [file, $"{X.Rows}", .. arguments]);
        }
        finally
        {
            File.Delete(file);
        }
    }

    private int[] ColumnsOf(int series) =>
        [.. Enumerable.Range(0, Lags).Select(lag => series + lag * X.Columns / Lags)];

    private static Matrix Autoregressions(int rows, int columns, double persistence, Rng rng)
    {
        var shockScale = Math.Sqrt(1 - persistence * persistence);
        var series = new Matrix(rows, columns);
        for (var column = 0; column < columns; column++)
        {
            series[0, column] = rng.NextNormal();
            for (var row = 1; row < rows; row++)
                series[row, column] = persistence * series[row - 1, column] + shockScale * rng.NextNormal();
        }

        return series;
    }
}
