using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Econometrics.Spectral;
using Complex = System.Numerics.Complex;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;
using Symmetricity = MathNet.Numerics.LinearAlgebra.Symmetricity;

namespace Archive.Econometrics.Tests.Spectral;

public class GdfmTests
{
    private const int Rows = 152;

    [Theory]
    [InlineData(8)]
    [InlineData(45)]
    public void The_common_components_match_the_textbook_computation_with_full_spectral_matrices(int series)
    {
        const int Window = 3;
        var panel = new Standardised(Economy(new Rng(1), series).Panel.Slice(..40, ..));
        var (common, commonality) = TextbookModel(panel.Values, shocks: 2, Window);

        var model = new Gdfm(panel, shocks: 2, Window);

        Assert.InRange(Vectors.Norm(Vectors.Subtract(model.Commonality, commonality)), 0, 1e-7);
        Assert.InRange(Vectors.Norm(Vectors.Subtract(model.Common().Data, common)), 0, 1e-6);
    }

    [Fact]
    public void Common_components_commonality_phase_and_lead_are_recovered()
    {
        const int Draws = 10;
        const int Series = 200;
        var correlation = 0.0;
        var commonalityError = 0.0;
        var classified = 0.0;
        for (var seed = 0; seed < Draws; seed++)
        {
            var (panel, truth) = Economy(new Rng(seed), Series);
            var model = new Gdfm(new Standardised(panel), 1);
            var common = model.Common();
            for (var j = 0; j < Series; j++)
            {
                var comovement = Comovement.Of(common.Column(2), common.Column(j), 4);
                if (comovement.Lead == Lead(j) && Math.Sign(comovement.Correlation) == Sign(j))
                    classified++;

                var trueCommonality = Vectors.Variance(truth.Column(j)) / Vectors.Variance(panel.Column(j));
                commonalityError += Math.Abs(model.Commonality[j] - trueCommonality);
                correlation += Autocorrelation.Cross(truth.Column(j), common.Column(j), 0)[0];
            }
        }

        Simulate.Check("correlation with the true common component", correlation / (Draws * Series), 0.9, 1);
        Simulate.Check("mean absolute error of commonality", commonalityError / (Draws * Series), 0, 0.08);
        Simulate.Check("phase and exact lead", classified / (Draws * Series), 0.95, 1);
    }

    [Fact]
    public void The_one_sided_estimator_foresees_a_lagging_series_from_the_leading_ones()
    {
        var (panel, truth) = Economy(new Rng(7), 200);

        var oneSided = new OneSidedGdfm(new Gdfm(new Standardised(panel), 1), 5);

        var now = Autocorrelation.Cross(truth.Column(0), oneSided.Common(0), 0)[0];
        var twoAhead = Autocorrelation.Cross(truth.Column(0)[2..], oneSided.Common(0, 2).AsSpan(..^2), 0)[0];
        Simulate.Check("one-sided, now", now, 0.9, 1);
        Simulate.Check("one-sided, two ahead", twoAhead, 0.85, 1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(5)]
    public void The_number_of_factors_is_recovered(int factors) =>
        Simulate.Rate($"{factors} factors found", 25, 0.85, 1, rng =>
        {
            var paths = Matrix.Create(Rows, factors, (_, _) => rng.NextNormal());
            var loadings = Matrix.Create(factors, 80, (_, _) => rng.NextNormal());
            var noise = Matrix.FromColumns([
                .. Enumerable.Range(0, 80).Select(_ => Simulate.Autoregression(rng, Rows, 0.3)),
            ]);
            var panel = paths * loadings + Math.Sqrt(Math.Max(1, factors)) * noise;
            return FactorCount.Of(panel, 10, rng).Factors == factors;
        });

    /// <summary>The common components, column by column, and the commonalities, from full spectral matrices.</summary>
    private static (double[] Common, double[] Commonality) TextbookModel(Matrix panel, int shocks, int window)
    {
        var rows = panel.Rows;
        var series = panel.Columns;
        var points = 2 * window + 1;
        var x = ComplexMatrix.Build.Dense(rows, series, (t, j) => panel[t, j]);
        var common = ComplexMatrix.Build.Dense(rows, series);
        var commonality = new double[series];
        for (var point = 0; point < points; point++)
        {
            var frequency = 2 * Math.PI * point / points;
            ComplexMatrix Band(Func<int, double> weight) =>
                ComplexMatrix.Build.Dense(rows, rows, (t, s) =>
                    Math.Abs(t - s) > window ? 0 : Complex.FromPolarCoordinates(weight(t - s), -frequency * (t - s))
                );

            var bartlett = Band(lag => (1 - Math.Abs(lag) / (window + 1.0)) / (rows - 1));
            var eigen = (x.Transpose() * bartlett * x).Evd(Symmetricity.Hermitian);

            // The eigenvalues come smallest first.
            var first = series - shocks;
            var leading = eigen.EigenVectors.SubMatrix(0, series, first, shocks);
            var projection = leading * leading.ConjugateTranspose();
            common += Band(_ => 1.0 / points).Conjugate() * x * projection.Transpose();
            for (var j = 0; j < series; j++)
            for (var k = 0; k < shocks; k++)
                commonality[j] += eigen.EigenValues[first + k].Real * Math.Pow(leading[j, k].Magnitude, 2) / points;
        }

        return ([.. common.ToColumnMajorArray().Select(value => value.Real)], commonality);
    }

    private static int Lead(int series) => series % 5 - 2;

    private static int Sign(int series) => series % 3 == 0 ? -1 : 1;

    /// <summary>
    /// One AR(1) factor that reaches the series from two periods early to two late, a third of them with the sign
    /// reversed.
    /// </summary>
    private static (Matrix Panel, Matrix Common) Economy(Rng rng, int series)
    {
        var factor = Simulate.Autoregression(rng, Rows + 4, 0.5);
        var common = Matrix.Create(Rows, series, (t, j) => Sign(j) * (0.7 + 0.1 * (j % 7)) * factor[t + 2 + Lead(j)]);
        return (common + Matrix.Create(Rows, series, (_, _) => rng.NextNormal()), common);
    }
}
