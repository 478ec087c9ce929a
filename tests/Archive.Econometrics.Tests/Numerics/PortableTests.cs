using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests.Numerics;

public class PortableTests
{
    [Fact]
    public void Functions_agree_with_the_C_library_to_the_last_places()
    {
        var rng = new Rng(1);
        for (var i = 0; i < 20_000; i++)
        {
            var x = rng.NextNormal() * Math.Pow(10, rng.NextInt(6) - 3);
            var y = rng.NextNormal();

            AssertClose(Math.Log(Math.Abs(x)), PortableMath.Log(Math.Abs(x)));
            AssertClose(Math.Exp(x), PortableMath.Exp(x));
            AssertClose(Math.Sin(x), PortableMath.Sin(x));
            AssertClose(Math.Cos(x), PortableMath.Cos(x));
            AssertClose(Math.Pow(Math.Abs(x), y), PortableMath.Pow(Math.Abs(x), y), 2e-14);
        }
    }

    [Fact]
    public void Edges_follow_the_usual_rules()
    {
        double[] logArguments = [1, 0, -1, double.PositiveInfinity];
        double[] expArguments = [0, -800, 710, double.NaN];
        double[] powers =
        [
            PortableMath.Pow(-2, 3),
            PortableMath.Pow(2, -2),
            PortableMath.Pow(0, 0),
            PortableMath.Pow(0, 0.5),
        ];

        Assert.Equal(
            [0, double.NegativeInfinity, double.NaN, double.PositiveInfinity],
            logArguments.Select(PortableMath.Log)
        );
        Assert.Equal([1, 0, double.PositiveInfinity, double.NaN], expArguments.Select(PortableMath.Exp));
        Assert.Equal([-8, 0.25, 1, 0], powers);
    }

    [Fact]
    public void Logarithms_keep_their_digits_for_tiny_arguments()
    {
        AssertClose(1e-10 - 0.5e-20, PortableMath.Log1p(1e-10));
        AssertClose(Math.Log(double.Epsilon), PortableMath.Log(double.Epsilon));
    }

    private static void AssertClose(double expected, double actual, double relative = 1e-15) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));
}
