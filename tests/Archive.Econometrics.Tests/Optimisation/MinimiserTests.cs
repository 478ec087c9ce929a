using Archive.Econometrics.Optimisation;

namespace Archive.Econometrics.Tests.Optimisation;

public class MinimiserTests
{
    [Fact]
    public void Brent_finds_the_bottom_of_a_cosine_in_few_steps()
    {
        var calls = 0;
        double Cosine(double x)
        {
            calls++;
            return Math.Cos(x);
        }

        var (at, value) = Brent.Minimise(Cosine, low: 0.5, high: 5);

        Assert.Equal(Math.PI, at, 1e-7);
        Assert.Equal(-1, value, 1e-14);
        Assert.InRange(calls, 1, 15);
    }

    [Fact]
    public void Brent_approaches_the_bound_when_the_function_only_falls() =>
        Assert.Equal(2, Brent.Minimise(x => -x, 0, 2).At, 1e-6);

    [Fact]
    public void Bfgs_follows_Rosenbrocks_valley_to_its_end()
    {
        static double Rosenbrock(double[] p) => 100 * Math.Pow(p[1] - p[0] * p[0], 2) + Math.Pow(1 - p[0], 2);

        var minimum = Bfgs.Minimise(Rosenbrock, [-1.2, 1]);

        Assert.True(minimum.Converged);
        Assert.Equal(2, minimum.At.Length);
        Assert.All(minimum.At, coordinate => Assert.Equal(1, coordinate, 1e-5));
    }

    [Fact]
    public void Bfgs_steps_back_from_where_the_function_is_undefined() =>
        Assert.Equal(0.1, Bfgs.Minimise(p => 10 * p[0] - Math.Log(p[0]), [1.5]).At[0], 1e-6);

    [Fact]
    public void Bfgs_does_not_claim_convergence_from_an_undefined_start() =>
        Assert.False(Bfgs.Minimise(p => Math.Log(p[0]), [-1.0]).Converged);
}
