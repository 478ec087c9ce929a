using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// The parameters of a dynamic factor model: by series its units and law, and by block the factors' law.
/// </summary>
internal sealed record FactorModel(
    FactorStructure Structure,
    IReadOnlyList<Units> Units,
    IReadOnlyList<SeriesLaw> Series,
    IReadOnlyList<FactorLaw> Blocks
)
{
    /// <summary>
    /// The series share one calendar, with NaN for whatever is missing. To forecast, end them with empty periods.
    /// </summary>
    public SmoothedPanel Smooth(IReadOnlyList<double[]> series) => new(this, new(Structure, Units, series));
}

/// <summary>
/// A cell's normal distribution given the panel. Its mean is the series' mean, plus each value's distance from its own
/// mean times its weight.
/// </summary>
internal sealed record Projection(double Mean, double Variance, double[][] Weights);

/// <summary>
/// The factors given all the data. This is what the Kalman smoother gives, found by one banded Cholesky factorisation
/// of the unknowns' precision, whose size does not depend on the number of monthly series.
/// </summary>
internal sealed class SmoothedPanel
{
    private readonly FactorPanel _panel;
    private readonly EnvelopeMatrix _precision;
    private readonly double[] _means;

    public SmoothedPanel(FactorModel model, FactorPanel panel)
    {
        Model = model;
        _panel = panel;

        var equations = new NormalEquations(panel.Grid, panel.FirstColumns);
        for (var block = 0; block < model.Blocks.Count; block++)
            equations.Add(model.Blocks[block], model.Structure.FirstFactor(block));
        for (var series = 0; series < panel.Series.Length; series++)
            panel.Series[series].AddTo(equations, model.Series[series]);

        var right = equations.Finish();
        _precision = equations.Precision;
        _means = [.. right];
        var logDeterminant = _precision.Factorise();
        _precision.Solve(_means);

        var deviance = equations.ConstantTerm - Vectors.Dot(right, _means) + logDeterminant;
        LogLikelihood = panel.Observations * Normal.LogDensity(0) - deviance / 2;
    }

    public FactorModel Model { get; }

    /// <summary>Of the standardised data.</summary>
    public double LogLikelihood { get; }

    /// <summary>Each factor's expected path.</summary>
    public double[][] Factors() => Array.ConvertAll(_panel.Grid.Paths(_means), path => path[_panel.Padding..]);

    /// <summary>A cell's expected value, in its series' own units.</summary>
    public double Expected(int series, int period)
    {
        var equations = _panel.Series[series];
        var at = _panel.Padding + period;
        var standardised = equations.Has(at)
            ? equations.Values[at]
            : equations.Cell(at, Model.Series[series]).Form.At(_means);
        var units = Model.Units[series];
        return units.Mean + units.Scale * standardised;
    }

    public Projection Project(int series, int period)
    {
        var equations = _panel.Series[series];
        var at = _panel.Padding + period;
        var scale = Model.Units[series].Scale;
        var cell = equations.Has(at)
            ? new CellForm(new LinearForm(), Direct: [(at, 1)], Noise: 0)
            : equations.Cell(at, Model.Series[series]);

        // The covariance of each unknown with the cell.
        var covariance = new double[_means.Length];
        foreach (var (unknown, weight) in cell.Form.Terms)
            covariance[unknown] += weight;
        _precision.Solve(covariance);

        double[][] weights =
        [
            .. _panel.Series.Select((other, i) => other.Weights(covariance, Model.Series[i])[_panel.Padding..]),
        ];
        foreach (var (seen, weight) in cell.Direct)
            weights[series][seen - _panel.Padding] += weight;
        for (var i = 0; i < weights.Length; i++)
            Vectors.Scale(scale / Model.Units[i].Scale, weights[i]);

        var variance = scale * scale * (cell.Form.Weigh(covariance) + cell.Noise);
        return new(Expected(series, period), variance, weights);
    }

    public Expectations Expectations() => new(_panel.Grid, _means, _precision.Inverse());
}
