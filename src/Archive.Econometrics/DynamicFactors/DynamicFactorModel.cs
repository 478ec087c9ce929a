using Archive.Econometrics.Factors;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>A fitted dynamic factor model with the panel it was fitted to, and the number of EM steps taken.</summary>
internal sealed record FactorFit(SmoothedPanel Smoothed, int Iterations, bool Converged);

/// <summary>Bańbura and Modugno's (2014) maximum likelihood by EM, for any pattern of missing data.</summary>
internal static class DynamicFactorModel
{
    /// <summary>Of a standardised series' error. It keeps a factor from becoming a copy of one series.</summary>
    private const double MinVariance = 1e-4;

    /// <summary>EM cannot leave a start at which a series has no error.</summary>
    private const double MinStartingVariance = 0.02;

    /// <summary>
    /// The series share one calendar, with NaN for whatever is missing. EM stops when a step moves the log likelihood
    /// by less than the share <paramref name="tolerance"/>.
    /// </summary>
    public static FactorFit Fit(
        IReadOnlyList<double[]> series,
        FactorStructure structure,
        int iterations = 100,
        double tolerance = 1e-5
    )
    {
        var minRows = structure.Blocks.Max(block => (block.Factors + 1) * (block.Lags + 1) + 6);
        EstimationException.RequireRows(series[0].Length, minRows, "This factor model");

        Units[] units = [.. series.Select(UnitsOf)];
        var panel = new FactorPanel(structure, units, series);
        SeriesLaw[] whiteNoise = [.. series.Select(_ => new SeriesLaw(Loadings: [], Persistence: 0, Variance: 1))];
        var blank = new FactorModel(structure, units, whiteNoise, Blocks: []);
        var start = Maximise(blank, panel, StartingFactors(structure, panel), MinStartingVariance);

        var smoothed = new SmoothedPanel(start, panel);
        for (var iteration = 1; iteration <= iterations; iteration++)
        {
            var before = smoothed.LogLikelihood;
            var model = Maximise(smoothed.Model, panel, smoothed.Expectations(), MinVariance);
            smoothed = new SmoothedPanel(model, panel);
            if (Math.Abs(smoothed.LogLikelihood - before) < tolerance * Math.Abs(before))
                return new(smoothed, iteration, Converged: true);
        }

        return new(smoothed, iterations, Converged: false);
    }

    private static Units UnitsOf(double[] series, int column)
    {
        var seen = Array.FindAll(series, value => !double.IsNaN(value));
        if (seen.Length < 2 || !DesignMatrix.Varies(seen))
            throw new EstimationException(
                EstimationException.ConstantColumn,
                "A series of a factor model needs at least two different values.",
                column
            );

        return new(Vectors.Mean(seen), Math.Sqrt(Vectors.Variance(seen)));
    }

    /// <summary>The M step.</summary>
    private static FactorModel Maximise(FactorModel model, FactorPanel panel, Expectations expected, double minVariance)
    {
        var structure = model.Structure;
        var blockLaws = new FactorLaw[structure.Blocks.Count];
        for (var block = 0; block < blockLaws.Length; block++)
            blockLaws[block] = expected.Fit(structure.Blocks[block], structure.FirstFactor(block));

        var seriesLaws = new SeriesLaw[panel.Series.Length];
        for (var i = 0; i < seriesLaws.Length; i++)
        {
            var equations = panel.Series[i];
            seriesLaws[i] = SeriesLaw.Fit(
                equations.Moments(expected),
                model.Series[i].Persistence,
                structure.PersistentErrors,
                minVariance / equations.ErrorScale
            );
        }

        return model with
        {
            Blocks = blockLaws,
            Series = seriesLaws,
        };
    }

    /// <summary>
    /// Each block's factors start as the principal components of what the earlier blocks leave of its series.
    /// </summary>
    private static Expectations StartingFactors(FactorStructure structure, FactorPanel panel)
    {
        double[][] residuals =
        [
            .. panel.Series.Select((series, i) => Filled(series.Values, structure.IsQuarterly[i] ? 3 : 1)),
        ];
        var means = new double[panel.Grid.Size];
        var factor = 0;
        foreach (var block in structure.Blocks)
        {
            var components = ComponentsOf(block, residuals);
            for (var k = 0; k < block.Factors; k++, factor++)
            {
                var path = components.Scores.Column(k);
                Vectors.Scale(1 / Math.Sqrt(components.Eigenvalues[k]), path);
                for (var period = 0; period < path.Length; period++)
                    means[panel.Grid.At(period, factor)] = path[period];

                foreach (var series in block.Series)
                {
                    var loading = Vectors.Dot(residuals[series], path) / (path.Length - 1);
                    Vectors.Axpy(-loading, path, residuals[series]);
                }
            }
        }

        return new(panel.Grid, means, covariance: null);
    }

    private static PrincipalComponents ComponentsOf(FactorBlock block, double[][] residuals)
    {
        var columns = Matrix.FromColumns([.. block.Series.Select(series => residuals[series])]);
        var components = PrincipalComponents.Of(columns, block.Factors);
        if (components.Count < block.Factors)
            throw new EstimationException(
                EstimationException.Collinear,
                $"A block's series vary in {components.Count} ways, too few for {block.Factors} factors."
            );

        return components;
    }

    /// <summary>Each value spread over the months it covers, and 0 elsewhere.</summary>
    private static double[] Filled(double[] values, int months)
    {
        var filled = new double[values.Length];
        for (var period = 0; period < values.Length; period++)
            if (!double.IsNaN(values[period]))
                filled.AsSpan(period - months + 1, months).Fill(values[period]);
        return filled;
    }
}
