using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Econometrics.Spectral;
using Complex = System.Numerics.Complex;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace Archive.Econometrics.Tests.Spectral;

public class GdfmTests
{
    private const int Rows = 152;

    [Theory]
    [InlineData(8)]
    [InlineData(45)]
    public void The_common_components_match_the_textbook_computation_with_full_spectral_matrices(int series)
    {
        const int Length = 40,
            Window = 3,
            Points = 2 * Window + 1;
        var panel = new Standardised(Economy(new Rng(1), series).Panel.Slice(..Length, ..));
        var x = ComplexMatrix.Build.Dense(Length, series, (t, j) => panel.Values[t, j]);
        var common = ComplexMatrix.Build.Dense(Length, series);
        var commonality = new double[series];
        for (var point = 0; point < Points; point++)
        {
            ComplexMatrix Band(Func<int, double> weight) =>
                ComplexMatrix.Build.Dense(Length, Length, (t, s) =>
                    Math.Abs(t - s) > Window
                        ? 0
                        : Complex.FromPolarCoordinates(weight(t - s), -2 * Math.PI * point * (t - s) / Points)
                );
            var eigen = (x.Transpose() * Band(lag => (1 - Math.Abs(lag) / (Window + 1.0)) / (Length - 1)) * x).Evd(
                MathNet.Numerics.LinearAlgebra.Symmetricity.Hermitian
            );
            var leading = eigen.EigenVectors.SubMatrix(0, series, series - 2, 2);
            common += Band(_ => 1.0 / Points).Conjugate() * x * (leading * leading.ConjugateTranspose()).Transpose();
            for (var j = 0; j < series; j++)
                commonality[j] +=
                    Enumerable
                        .Range(0, 2)
                        .Sum(k => eigen.EigenValues[series - 2 + k].Real * Math.Pow(leading[j, k].Magnitude, 2))
                    / Points;
        }

        var model = new Gdfm(panel, 2, Window);
        Assert.InRange(Vectors.Norm(Vectors.Subtract(model.Commonality, commonality)), 0, 1e-7);
        Assert.InRange(
            Vectors.Norm(
                Vectors.Subtract(model.Common().Data, [.. common.ToColumnMajorArray().Select(value => value.Real)])
            ),
            0,
            1e-6
        );
    }

    [Fact]
    public void Common_components_commonality_phase_and_lead_are_recovered()
    {
        const int Draws = 10,
            Series = 200;
        double correlation = 0,
            commonalityError = 0,
            classified = 0;
        for (var seed = 0; seed < Draws; seed++)
        {
            var (panel, truth) = Economy(new Rng(seed), Series);
            var model = new Gdfm(new Standardised(panel), 1);
            var common = model.Common();
            for (var j = 0; j < Series; j++)
            {
                var comovement = Comovement.Of(common.Column(2), common.Column(j), 4);
                classified += comovement.Lead == Lead(j) && Math.Sign(comovement.Correlation) == Sign(j) ? 1 : 0;
                correlation += Autocorrelation.Cross(truth.Column(j), common.Column(j), 0)[0];
                commonalityError += Math.Abs(
                    model.Commonality[j] - Vectors.Variance(truth.Column(j)) / Vectors.Variance(panel.Column(j))
                );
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
        Simulate.Check("one-sided, now", Autocorrelation.Cross(truth.Column(0), oneSided.Common(0), 0)[0], 0.9, 1);
        Simulate.Check(
            "one-sided, two ahead",
            Autocorrelation.Cross(truth.Column(0)[2..], oneSided.Common(0, 2).AsSpan(..^2), 0)[0],
            0.85,
            1
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(5)]
    public void The_number_of_factors_is_recovered(int factors) =>
        Simulate.Rate($"{factors} factors found", 25, 0.85, 1, rng =>
        {
            var common =
                Matrix.Create(Rows, factors, (_, _) => rng.NextNormal())
                * Matrix.Create(factors, 80, (_, _) => rng.NextNormal());
            var noise = Matrix.FromColumns([
                .. Enumerable.Range(0, 80).Select(_ => Simulate.Autoregression(rng, Rows, 0.3)),
            ]);
            return FactorCount.Of(common + Math.Sqrt(Math.Max(1, factors)) * noise, 10, rng).Factors == factors;
        });

    private static int Lead(int series) => series % 5 - 2;

    private static int Sign(int series) => series % 3 == 0 ? -1 : 1;

    /// <summary>One AR(1) factor that reaches the series from two periods early to two late, a third of them with the sign reversed.</summary>
    private static (Matrix Panel, Matrix Common) Economy(Rng rng, int series)
    {
        var factor = Simulate.Autoregression(rng, Rows + 4, 0.5);
        var common = Matrix.Create(Rows, series, (t, j) => Sign(j) * (0.7 + 0.1 * (j % 7)) * factor[t + 2 + Lead(j)]);
        return (common + Matrix.Create(Rows, series, (_, _) => rng.NextNormal()), common);
    }
}
