using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests.Numerics;

public class RngTests
{
    [Fact]
    public void A_fork_depends_on_the_keys_and_not_on_what_was_drawn()
    {
        var used = new Rng(3, "task");
        used.NextNormal();
        var fresh = new Rng(3, "task");

        Assert.Equal(fresh.Fork(1).NextBits(), used.Fork(1).NextBits());
    }

    [Fact]
    public void Different_seeds_tasks_and_forks_draw_differently()
    {
        var parent = new Rng(3, "task");
        Rng[] different =
        [
            new(3),
            new(0, 3),
            new(3, "task"),
            parent.Fork(0),
            parent.Fork(1),
            parent.Fork(0).Fork(1),
            parent.Fork(1).Fork(0),
            parent.Fork("a"),
        ];

        Assert.Distinct(different.Select(rng => rng.NextBits()));
    }

    [Fact] // Each tolerance is four standard errors.
    public void Draws_have_the_moments_of_their_distributions()
    {
        var rng = new Rng(1);
        double[] Draw(Func<double> next) => [.. Enumerable.Range(0, 40_000).Select(_ => next())];

        var normal = Draw(rng.NextNormal);
        var uniform = Draw(rng.NextDouble);
        var dice = Draw(() => rng.NextInt(6));

        Assert.Equal(0, Vectors.Mean(normal), 0.02);
        Assert.Equal(1, Vectors.Variance(normal), 0.03);
        Assert.Equal(1.96, Vectors.Quantile(normal, 0.975), 0.055);
        Assert.Equal(0.5, Vectors.Median(uniform), 0.01);
        Assert.Equal(2.5, Vectors.Mean(dice), 0.035);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Of_several_failing_tasks_the_first_is_reported_on_any_number_of_threads(int threads)
    {
        static void FailFromSeven(int task)
        {
            if (task >= 7)
                throw new EstimationException(EstimationException.Collinear, "", task);
        }

        var failure = Assert.Throws<EstimationException>(() => Parallelism.For(50, threads, FailFromSeven));

        Assert.Equal(7, failure.Column);
    }
}
