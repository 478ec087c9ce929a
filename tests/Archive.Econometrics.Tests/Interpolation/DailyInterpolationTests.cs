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
        var data = SimulateDays(100, shortest, phi, rho);
        data.Values[0] = double.NaN;
        data.Values[40] = double.NaN;
        data.Values[^1] = double.NaN;
        var published = Enumerable.Range(0, 100).Where(period => !double.IsNaN(data.Values[period]));

        Interpolated[] fits =
        [
            DailyInterpolation.Fit(data.Lengths, data.Values, [data.Covariate]),
            DailyInterpolation.Fit(data.Lengths, data.Values, []),
        ];

        Assert.NotEmpty(published);
        foreach (var fit in fits)
        {
            Assert.Equal(data.Days.Length, fit.Days.Length);
            Assert.All(fit.Days, day => Assert.True(double.IsFinite(day)));

            var means = Means(fit.Days, data.Lengths);
            foreach (var period in published)
                Assert.Equal(data.Values[period], means[period], 1e-8 * (1 + Math.Abs(data.Values[period])));
        }
    }

    [Fact]
    public void The_three_state_smoother_agrees_with_the_papers_stack_of_lags()
    {
        int[] lengths = [5, 4, 5, 3, 5, 2];
        double[] sums = [1.5, -2, double.NaN, 4, 0.5, double.NaN];
        double[] sumsOnLastDays =
        [
            .. lengths.SelectMany((length, period) => Enumerable.Repeat(double.NaN, length - 1).Append(sums[period])),
        ];
        var expected = KalmanFilter.Run(StackOfLags(lengths), Matrix.FromColumns(sumsOnLastDays)).Smooth();

        // One day back, two days back and the day's shock, from the stack of lags.
        var parts = Matrix.FromRows([0, 1, 0, 0, 0, 0], [0, 0, 1, 0, 0, 0], [1, -1.1, 0.28, 0, 0, 0]);
        var total = new Matrix(3, 3);
        foreach (var state in expected.Skip(2))
            total += (parts * state.Covariance).TimesTranspose(parts);

        var filter = new PeriodFilter(new DailyProcess(0.4, 0.7), lengths, sums);
        var days = new double[sumsOnLastDays.Length];
        DaySmoother.Smooth(filter, sums, days);
        var sum = DaySmoother.Uncertainty(filter, days.Length);

        Assert.All(days, (day, t) => Assert.Equal(expected[t].Mean[0], day, 1e-10));
        double[] entries = [sum.TT, sum.TY, sum.TS, sum.TY, sum.YY, sum.YS, sum.TS, sum.YS, sum.SS];
        Assert.All(entries, (entry, i) => Assert.Equal(total.Data[i], entry, 1e-9));
    }

    [Fact]
    public void Em_raises_the_likelihood_and_recovers_the_model()
    {
        var data = SimulateDays(600, 3, 0.4, 0.75);
        Interpolated FitWith(int iterations) =>
            DailyInterpolation.Fit(data.Lengths, data.Values, [data.Covariate], iterations, minGain: 1e-3);

        var start = FitWith(0);
        var early = FitWith(5);
        var late = FitWith(200);

        Assert.True(start.LogLikelihood < early.LogLikelihood);
        Assert.True(early.LogLikelihood < late.LogLikelihood);
        Assert.Equal(0.4, late.Persistence, 0.08);
        Assert.Equal(0.75, late.ErrorPersistence, 0.08);
        Assert.Equal(2, late.Coefficients[0], 0.25);
    }

    [Fact]
    public void A_covariate_guides_the_days_that_are_not_yet_published()
    {
        var data = SimulateDays(96, 19, 0.4, 0);
        data.Values.AsSpan(^2).Fill(double.NaN);
        double ErrorAtEnd(Interpolated fit) => Vectors.Norm(Vectors.Subtract(fit.Days, data.Days).AsSpan(^35));

        var guided = DailyInterpolation.Fit(data.Lengths, data.Values, [data.Covariate]);
        var unguided = DailyInterpolation.Fit(data.Lengths, data.Values, []);

        Assert.True(ErrorAtEnd(guided) < ErrorAtEnd(unguided) / 2);
    }

    [Fact]
    public void One_published_value_fills_every_day()
    {
        var fit = DailyInterpolation.Fit([2, 2], [3, double.NaN], []);

        Assert.Equal([3.0, 3, 3, 3], fit.Days);
    }

    [Fact]
    public void Periods_of_one_day_keep_their_values()
    {
        double[] covariate = [5, 6];

        var fit = DailyInterpolation.Fit([1, 1], [1, 2], [covariate]);

        Assert.Equal([1.0, 2], fit.Days, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void An_exact_covariate_is_followed_even_beside_its_copy_and_a_constant()
    {
        var data = SimulateDays(20, 19, 0, 0);
        var covariate = data.Covariate;
        var values = Means(covariate, data.Lengths);

        var fit = DailyInterpolation.Fit(data.Lengths, values, [covariate, covariate, new double[covariate.Length]]);

        Assert.Equal(covariate, fit.Days, (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public void A_series_with_nothing_published_is_refused() =>
        Assert.Throws<EstimationException>(() => DailyInterpolation.Fit([2], [double.NaN], []));

    /// <summary>The paper's equation 8 with roots 0.4 and 0.7. The state is five days and the error.</summary>
    private static StateSpaceModel StackOfLags(int[] lengths)
    {
        const int Size = 6;
        const int Error = Size - 1;
        var transition = new Matrix(Size, Size);
        transition[0, 0] = 0.4;
        transition[0, Error] = 0.7;
        transition[Error, Error] = 0.7;
        for (var lag = 1; lag < Error; lag++)
            transition[lag, lag - 1] = 1;

        // The stationary covariance comes from running the model for long.
        var shocks = Matrix.FromColumns([1.0, 0, 0, 0, 0, 1]).RowGram();
        var stationary = shocks;
        for (var step = 0; step < 200; step++)
            stationary = (transition * stationary).TimesTranspose(transition) + shocks;

        var lengthAt = lengths.SelectMany(length => Enumerable.Repeat(length, length)).ToArray();
        Matrix SumOfPeriod(int day) => Matrix.Create(1, Size, (_, lag) => lag < lengthAt[day] ? 1 : 0);
        return new(SumOfPeriod, new(1, 1), new double[Size], transition, shocks, new double[Size], stationary);
    }

    private static SimulatedDays SimulateDays(int periods, int shortest, double phi, double rho)
    {
        var rng = new Rng(7);
        int[] lengths = [.. Enumerable.Range(0, periods).Select(_ => shortest + rng.NextInt(5))];
        var covariate = Simulate.Noise(rng, lengths.Sum());
        for (var day = 1; day < covariate.Length; day++)
            covariate[day] += 0.9 * covariate[day - 1];

        var days = new double[covariate.Length];
        var level = 0.0;
        var error = 0.0;
        for (var day = 0; day < days.Length; day++)
        {
            error = rho * error + rng.NextNormal();
            level = 1 + phi * level + 2 * covariate[day] + error;
            days[day] = level;
        }

        return new(lengths, Means(days, lengths), covariate, days);
    }

    private static double[] Means(double[] days, int[] lengths) =>
        [.. lengths.Select((length, period) => Vectors.Mean(days.AsSpan(lengths[..period].Sum(), length)))];

    private sealed record SimulatedDays(int[] Lengths, double[] Values, double[] Covariate, double[] Days);
}
