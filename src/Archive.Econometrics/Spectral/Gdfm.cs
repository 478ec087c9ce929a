using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Spectral;

/// <summary>
/// The generalised dynamic factor model of Forni, Hallin, Lippi and Reichlin: the leading eigenvectors of the panel's
/// spectral density, estimated with a Bartlett window. The density is only ever applied to vectors, so time and memory
/// are linear in the number of series. Results are in standard units.
/// </summary>
internal sealed class Gdfm
{
    /// <summary>
    /// Series by pairs: the real and imaginary part of each eigenvector, scaled by the root of its frequency's weight.
    /// </summary>
    private readonly Matrix _vectors;
    private readonly List<(double Frequency, double Eigenvalue)> _pairs = [];

    /// <param name="shocks">The number of dynamic factors.</param>
    /// <param name="window">The longest lag in the density; by default the root of the number of rows.</param>
    public Gdfm(Standardised panel, int shocks, int? window = null)
    {
        var rows = panel.Values.Rows;
        var series = panel.Values.Columns;
        Panel = panel;
        Window = window ?? (int)Math.Round(Math.Sqrt(rows));
        EstimationException.RequireRows(rows, Math.Max(12, 2 * Window + 2), "The generalised dynamic factor model");

        var constantColumn = Array.IndexOf(panel.Scales, 0);
        if (constantColumn >= 0)
            throw new EstimationException(
                EstimationException.ConstantColumn,
                "The series is constant.",
                constantColumn
            );

        var columns = new List<Matrix>();
        VarianceShares = new double[shocks];
        for (var point = 0; point <= Window; point++)
        {
            // Each frequency but zero also stands for its negative, whose eigenvectors are the conjugates.
            var frequency = 2 * Math.PI * point / (2 * Window + 1);
            var weight = (point == 0 ? 1.0 : 2) / (2 * Window + 1);
            var (values, vectors) = HermitianEigen.Leading(Density(frequency), series, shocks);
            columns.Add(new Matrix(series, 2 * values.Length, (Math.Sqrt(weight) * vectors).Data));
            _pairs.AddRange(values.Select(value => (frequency, value)));
            Vectors.Axpy(weight / series, values, VarianceShares.AsSpan(0, values.Length));
        }

        _vectors = Matrix.SideBySide(columns);
        var root = CovarianceRoot(0);
        Commonality = [.. Enumerable.Range(0, series).Select(row => Math.Min(1, Vectors.SumOfSquares(root.Row(row))))];
    }

    public Standardised Panel { get; }

    public int Window { get; }

    /// <summary>Each dynamic factor's share of the panel's variance.</summary>
    public double[] VarianceShares { get; }

    /// <summary>The share of each series' variance that is common.</summary>
    public double[] Commonality { get; }

    /// <summary>
    /// The common components, rows by series, from a two-sided filter that is cut short within a window of either end.
    /// </summary>
    public Matrix Common()
    {
        var scores = Panel.Values * _vectors;
        var filtered = new Matrix(scores.Rows, scores.Columns);
        for (var pair = 0; pair < _pairs.Count; pair++)
            Convolve(scores, filtered, 2 * pair, Kernel(_pairs[pair].Frequency, _ => 1));
        return filtered.TimesTranspose(_vectors);
    }

    /// <summary>
    /// The covariance of the common components at t + lag with those at t is the root at that lag times the transposed
    /// root at lag 0.
    /// </summary>
    public Matrix CovarianceRoot(int lag)
    {
        var root = _vectors.Copy();
        for (var pair = 0; pair < _pairs.Count; pair++)
        {
            var (frequency, eigenvalue) = _pairs[pair];
            var scale = Math.Abs(lag) > Window ? 0 : Math.Sqrt(eigenvalue);
            var cosine = scale * PortableMath.Cos(lag * frequency);
            var sine = scale * PortableMath.Sin(lag * frequency);
            Vectors.Rotate(cosine, sine, root.Column(2 * pair), root.Column(2 * pair + 1));
        }

        return root;
    }

    /// <summary>
    /// Multiplies a complex vector, its real parts and then its imaginary parts, by the spectral density.
    /// </summary>
    private Func<double[], double[]> Density(double frequency)
    {
        var data = Panel.Values;
        var kernel = Kernel(frequency, lag => Autocorrelation.BartlettWeight(lag, Window) / (data.Rows - 1));
        return vector =>
        {
            var scores = new Matrix(data.Rows, 2);
            for (var series = 0; series < data.Columns; series++)
            {
                Vectors.Axpy(vector[series], data.Column(series), scores.Column(0));
                Vectors.Axpy(vector[data.Columns + series], data.Column(series), scores.Column(1));
            }

            var smoothed = new Matrix(data.Rows, 2);
            Convolve(scores, smoothed, 0, kernel);
            return [.. data.TransposeTimes(smoothed.Column(0)), .. data.TransposeTimes(smoothed.Column(1))];
        };
    }

    private (double Cosine, double Sine)[] Kernel(double frequency, Func<int, double> weight)
    {
        var kernel = new (double Cosine, double Sine)[2 * Window + 1];
        for (var lag = -Window; lag <= Window; lag++)
        {
            var cosine = weight(lag) * PortableMath.Cos(lag * frequency);
            var sine = weight(lag) * PortableMath.Sin(lag * frequency);
            kernel[lag + Window] = (cosine, sine);
        }

        return kernel;
    }

    /// <summary>
    /// Adds the sum over lags of (cosine - i sine) z(t - lag), where z has its real part in a column and its imaginary
    /// part in the next.
    /// </summary>
    private void Convolve(Matrix source, Matrix target, int column, (double Cosine, double Sine)[] kernel)
    {
        for (var lag = -Window; lag <= Window; lag++)
        {
            var (cosine, sine) = kernel[lag + Window];
            var from = Math.Max(0, -lag)..^Math.Max(0, lag);
            var to = Math.Max(0, lag)..^Math.Max(0, -lag);
            Vectors.Axpy(cosine, source.Column(column)[from], target.Column(column)[to]);
            Vectors.Axpy(sine, source.Column(column + 1)[from], target.Column(column)[to]);
            Vectors.Axpy(cosine, source.Column(column + 1)[from], target.Column(column + 1)[to]);
            Vectors.Axpy(-sine, source.Column(column)[from], target.Column(column + 1)[to]);
        }
    }
}
