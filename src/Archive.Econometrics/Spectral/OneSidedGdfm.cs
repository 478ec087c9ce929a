using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Spectral;

/// <summary>
/// The one-sided estimator of Forni, Hallin, Lippi and Reichlin (2005): the common components projected on generalised
/// principal components, which are the averages of the current row with the most common variance for their
/// idiosyncratic variance.
/// </summary>
internal sealed class OneSidedGdfm
{
    /// <summary>Keeps a series that is all common from taking the whole weight.</summary>
    private const double MinIdiosyncraticShare = 0.01;
    private readonly Gdfm _model;
    private readonly Matrix _weights;
    private readonly Matrix _projection;

    /// <param name="factors">The number of static factors.</param>
    public OneSidedGdfm(Gdfm model, int factors)
    {
        _model = model;
        var root = model.CovarianceRoot(0);
        var precisions = Array.ConvertAll(model.Commonality, common => 1 / Math.Max(MinIdiosyncraticShare, 1 - common));
        var weighted = Matrix.Create(root.Rows, root.Columns, (series, column) =>
            precisions[series] * root[series, column]
        );

        var eigen = SymmetricEigen.Leading(weighted.TransposeTimes(root), Math.Min(factors, root.Columns));
        var kept = eigen.Values.Count(value => value > 1e-9 * eigen.Values[0]);
        _weights = weighted * eigen.Vectors.Slice(.., ..kept);

        Factors = model.Panel.Values * _weights;
        var inverseGram = Qr.Of(Factors).InverseGram();
        _projection = (Factors.Rows - 1) * (root.TransposeTimes(_weights) * inverseGram);
    }

    /// <summary>Rows by static factors.</summary>
    public Matrix Factors { get; }

    /// <summary>
    /// For each row, the estimate of one series' common component <paramref name="steps"/> later, from that row alone.
    /// </summary>
    public double[] Common(int series, int steps = 0) => Factors * Slopes(series, steps);

    /// <summary>The same estimate as a weight on each standardised series.</summary>
    public double[] Weights(int series, int steps) => _weights * Slopes(series, steps);

    private double[] Slopes(int series, int steps) =>
        _projection.TransposeTimes(_model.CovarianceRoot(steps).Row(series));
}
