using Archive.Econometrics.Interpolation;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.StateSpace;

namespace Archive.Econometrics.Tests.Interpolation;

public class DailyInterpolationTests
{
    [Theory]
    [InlineData(0, 0.5, 0.9)]
    [InlineData(19, 0.5, 0.9)]
    [InlineData(19, 1, 0.99)]
    public void Days_average_to_each_published_value(int shortest, double phi, double rho)
    {
        var (lengths, values, covariate, _) = Simulate(100, shortest, phi, rho);
        values[0] = values[40] = values[^1] = double.NaN;
        foreach (
            var fit in new[]
            {
                DailyInterpolation.Fit(lengths, values, [covariate]),
                DailyInterpolation.Fit(lengths, values, []),
            }
        )
        {
            Assert.All(fit.Days, day => Assert.True(double.IsFinite(day)));
            foreach (
                var (mean, value) in Means(fit.Days, lengths).Zip(values).Where(pair => !double.IsNaN(pair.Second))
            )
                Assert.Equal(value, mean, 1e-8 * (1 + Math.Abs(value)));
        }
    }

    [Fact]
    public void The_three_state_smoother_agrees_with_the_papers_stack_of_lags()
    {
        const int Size = 6;
        int[] lengths = [5, 4, 5, 3, 5, 2];
        double[] sums = [1.5, -2, double.NaN, 4, 0.5, double.NaN];
        var process = new DailyProcess(0.4, 0.7);
        var lengthAt = lengths.SelectMany(length => Enumerable.Repeat(length, length)).ToArray();
        double[] data =
        [
            .. lengths.SelectMany((length, period) => Enumerable.Repeat(double.NaN, length - 1).Append(sums[period])),
        ];

        // The state is five days and the error, as in the paper's equation 8. Its stationary covariance comes from running the model for long.
        var transition = Matrix.Create(Size, Size, (i, j) => (i, j) switch
            {
                (0, 0) => 0.4,
                (0 or Size - 1, Size - 1) => 0.7,
                _ => i == j + 1 && i < Size - 1 ? 1 : 0,
            });
        var shocks = Matrix.FromColumns([1.0, 0, 0, 0, 0, 1]).RowGram();
        var stationary = Enumerable
            .Range(0, 200)
            .Aggregate(shocks, (p, _) => (transition * p).TimesTranspose(transition) + shocks);
        var model = new StateSpaceModel(
            t => Matrix.Create(1, Size, (_, j) => j < lengthAt[t] ? 1 : 0),
            new(1, 1),
            new double[Size],
            transition,
            shocks,
            new double[Size],
            stationary
        );
        var expected = KalmanFilter.Run(model, Matrix.FromColumns(data)).Smooth();

        var filter = new PeriodFilter(process, lengths, sums);
        var days = new double[data.Length];
        DaySmoother.Smooth(filter, sums, days);
        Assert.All(days, (day, t) => Assert.Equal(expected[t].Mean[0], day, 1e-10));

        var parts = Matrix.FromRows([0, 1, 0, 0, 0, 0], [0, 0, 1, 0, 0, 0], [1, -1.1, 0.28, 0, 0, 0]);
        var total = expected
            .Skip(2)
            .Select(state => (parts * state.Covariance).TimesTranspose(parts))
            .Aggregate((a, b) => a + b);
        var (tt, ty, yy, ts, ys, ss) = DaySmoother.Uncertainty(filter, days.Length);
        Assert.All(new[] { tt, ty, ts, ty, yy, ys, ts, ys, ss }, (entry, i) =>
            Assert.Equal(total.Data[i], entry, 1e-9)
        );
    }

    [Fact]
    public void Em_raises_the_likelihood_and_recovers_the_model()
    {
        var (lengths, values, covariate, _) = Simulate(600, 3, 0.4, 0.75);
        Interpolated[] fits =
        [
            .. new[] { 0, 5, 200 }.Select(iterations =>
                DailyInterpolation.Fit(lengths, values, [covariate], iterations, leastGain: 1e-3)
            ),
        ];
        Assert.True(fits[0].LogLikelihood < fits[1].LogLikelihood && fits[1].LogLikelihood < fits[2].LogLikelihood);
        Assert.Equal(0.4, fits[2].Persistence, 0.08);
        Assert.Equal(0.75, fits[2].ErrorPersistence, 0.08);
        Assert.Equal(2, fits[2].Coefficients[0], 0.25);
    }

    [Fact]
    public void A_covariate_guides_the_days_that_are_not_yet_published()
    {
        var (lengths, values, covariate, truth) = Simulate(96, 19, 0.4, 0);
        values[^1] = values[^2] = double.NaN;
        double Error(params double[][] covariates) =>
            Vectors.Norm(Vectors.Subtract(DailyInterpolation.Fit(lengths, values, covariates).Days, truth).AsSpan(^35));
        Assert.True(Error(covariate) < Error() / 2);
    }

    [Fact]
    public void Thin_or_degenerate_data_still_give_finite_days()
    {
        Assert.Equal([3.0, 3, 3, 3], DailyInterpolation.Fit([2, 2], [3, double.NaN], []).Days);
        Assert.Equal(
            [1.0, 2],
            DailyInterpolation
                .Fit(
                    [1, 1],
                    [1, 2],
                    [
                        [5, 6],
                    ]
                )
                .Days,
            (a, b) => Math.Abs(a - b) < 1e-9
        );
        var (lengths, _, covariate, _) = Simulate(20, 19, 0, 0);
        var exact = DailyInterpolation.Fit(
            lengths,
            Means(covariate, lengths),
            [covariate, covariate, new double[covariate.Length]]
        );
        Assert.Equal(covariate, exact.Days, (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.Throws<EstimationException>(() => DailyInterpolation.Fit([2], [double.NaN], []));
    }

    private static (int[] Lengths, double[] Values, double[] Covariate, double[] Days) Simulate(
        int periods,
        int shortest,
        double phi,
        double rho
    )
    {
        var rng = new Rng(7);
        int[] lengths = [.. Enumerable.Range(0, periods).Select(_ => shortest + rng.NextInt(5))];
        double z = 0,
            x = 0,
            error = 0;
        double[] covariate = [.. Enumerable.Range(0, lengths.Sum()).Select(_ => z = 0.9 * z + rng.NextNormal())];
        var days = Array.ConvertAll(covariate, today =>
            x = 1 + phi * x + 2 * today + (error = rho * error + rng.NextNormal())
        );
        return (lengths, Means(days, lengths), covariate, days);
    }

    private static double[] Means(double[] days, int[] lengths) =>
        [.. lengths.Select((length, period) => Vectors.Mean(days.AsSpan(lengths[..period].Sum(), length)))];
}
