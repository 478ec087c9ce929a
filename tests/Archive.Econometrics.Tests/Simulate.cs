using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests;

/// <summary>Seeded series, and Monte Carlo rates that are printed as well as checked.</summary>
internal static class Simulate
{
    public static double[] Noise(Rng rng, int rows) => [.. Enumerable.Range(0, rows).Select(_ => rng.NextNormal())];

    public static double[] Autoregression(Rng rng, int rows, double coefficient)
    {
        var series = Noise(rng, rows + 30);
        for (var t = 1; t < series.Length; t++)
            series[t] += coefficient * series[t - 1];

        return series[30..];
    }

    public static double[] Cumulate(IEnumerable<double> changes)
    {
        var levels = new List<double>();
        var level = 0.0;
        foreach (var change in changes)
        {
            level += change;
            levels.Add(level);
        }

        return [.. levels];
    }

    public static void Rate(string name, int draws, double least, double most, Func<Rng, bool> happens) =>
        Mean(name, draws, least, most, rng => happens(rng) ? 1 : 0);

    /// <param name="name">Also seeds the draws, so a check under another name sees other data.</param>
    public static void Mean(string name, int draws, double least, double most, Func<Rng, double> measure)
    {
        var mean = Enumerable.Range(0, draws).Average(draw => measure(new Rng(draw, name)));
        Check($"{name} ({draws} draws)", mean, least, most);
    }

    public static void Check(string name, double value, double least, double most)
    {
        TestContext.Current.TestOutputHelper.WriteLine($"{name}: {value:G4}");
        Assert.True(value >= least && value <= most, $"{name} is {value}, outside {least} to {most}.");
    }
}
