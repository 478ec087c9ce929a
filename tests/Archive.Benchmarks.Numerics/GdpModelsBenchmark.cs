using Archive.Econometrics.DynamicFactors;
using Archive.Econometrics.Interpolation;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regimes;
using Archive.Econometrics.Regression;

namespace Archive.Benchmarks.Numerics;

/// <summary>
/// The factor model's EM step, Hansen's bootstrap and the Markov fit, beside statsmodels and numpy on the same simulated data. All on one thread.
/// </summary>
internal sealed class GdpModelsBenchmark : IBenchmark
{
    private const int Steps = 20,
        Draws = 2000;

    private readonly Rng _rng = new(127);

    public string Name => "gdp-models";

    public Task RunAsync()
    {
        var panel = Panel(127, 400);
        panel[0] =
        [
            .. panel[0]
                .Select(
                    (_, t) =>
                        t % 3 == 2 && t >= 4 ? Vectors.Dot(panel[0].AsSpan(t - 4, 5), [1, 2, 3, 2, 1]) / 3 : double.NaN
                ),
        ];
        var growth = new double[202];
        for (
            int t = 0, regime = 0;
            t < growth.Length;
            t++, regime = _rng.NextDouble() < 0.9 - 0.15 * regime ? regime : 1 - regime
        )
            growth[t] = 1.2 - 1.6 * regime + 0.8 * _rng.NextNormal();

        var peer = Ask(panel, growth);
        foreach (var errors in new[] { "white-noise", "AR(1)" })
            Measure.Report(
                $"EM step, 127 x 400, 4 factors, VAR(2), {errors} errors",
                EmStep(panel, errors == "AR(1)", quarterly: 1),
                "statsmodels DynamicFactorMQ",
                1e3 * peer[$"em {errors}"],
                "ms"
            );
        Measure.Report(
            "EM step, 2,571 x 152, 4 factors, VAR(2), AR(1) errors",
            EmStep(Panel(2571, 152), persistent: true, quarterly: 0),
            "ms"
        );

        var design = DesignMatrix.WithConstant(DesignMatrix.Lags(growth, 2, 2));
        var target = growth[2..];
        HansenTest Hansen() =>
            HansenTest.Of(ThresholdRegression.Fit(design, target, [growth[1..^1]]), Draws, new Rng(1));
        Measure.Report(
            "Threshold fit and 2,000 bootstrap draws, 200 rows",
            Milliseconds(() => Hansen()),
            "numpy, all draws at once",
            1e3 * peer["threshold"],
            "ms"
        );
        Measure.Report("Its sup-Wald statistic", Hansen().Overall.Statistic, "numpy", peer["sup-wald"], "");

        RegimeFilter Markov() => MarkovSwitching.Fit(design.Slice(.., ..2), target, 2, varianceSwitches: true);
        var markov = Milliseconds(() => Markov());
        Measure.Report(
            "Markov fit from 10 starts, 200 rows",
            markov,
            "statsmodels, search_reps=10",
            1e3 * peer["markov searched"],
            "ms"
        );
        Measure.Report("The same 10 starts", markov, "statsmodels, one start", 1e3 * peer["markov once"], "ms");
        Measure.Report(
            "Its log likelihood",
            Markov().LogLikelihood,
            "statsmodels, search_reps=10",
            peer["markov likelihood"],
            ""
        );

        int[] months = [.. Enumerable.Range(0, 95).Select(_ => 19 + _rng.NextInt(5))];
        double[] monthly = Path(95, 0.6),
            daily = Path(months.Sum(), 0.95);
        Measure.Report(
            "Interpolation of 95 months to days",
            Milliseconds(() => DailyInterpolation.Fit(months, monthly, [])),
            "ms"
        );
        Measure.Report(
            "The same with a daily covariate",
            Milliseconds(() => DailyInterpolation.Fit(months, monthly, [daily])),
            "ms"
        );
        return Task.CompletedTask;
    }

    private static Dictionary<string, double> Ask(double[][] panel, double[] growth)
    {
        var file = System.IO.Path.GetTempFileName();
        try
        {
            File.WriteAllLines(file, panel.Prepend(growth).Select(series => string.Join(',', series)));
            return Measure.Peer("tests/Archive.Benchmarks.Numerics/Peers/gdp_models.py", file, $"{Draws}");
        }
        finally
        {
            File.Delete(file);
        }
    }

    /// <summary>A whole fit over its number of steps, so ours is charged for its starting values and the peer is not.</summary>
    private static double EmStep(double[][] panel, bool persistent, int quarterly)
    {
        var structure = new FactorStructure(
            [.. panel.Select((_, i) => i < quarterly)],
            [new(4, 2, [.. Enumerable.Range(0, panel.Length)])],
            persistent
        );
        return Milliseconds(() => DynamicFactorModel.Fit(panel, structure, Steps, tolerance: 0)) / Steps;
    }

    private static double Milliseconds(Action work) => 1e3 * Measure.Seconds(work);

    private double[] Path(int length, double persistence)
    {
        var last = _rng.NextNormal();
        return
        [
            .. Enumerable
                .Range(0, length)
                .Select(_ => last = persistence * last + Math.Sqrt(1 - persistence * persistence) * _rng.NextNormal()),
        ];
    }

    /// <summary>Four factors and persistent errors. A sixth of the series start late, and half lack the last period.</summary>
    private double[][] Panel(int count, int periods)
    {
        var factors = Matrix.FromColumns([.. Enumerable.Range(0, 4).Select(_ => Path(periods, 0.8))]);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    (factors * Path(4, 0))
                        .Zip(Path(periods, 0.3), (common, error) => common / 2 + error)
                        .Select(
                            (value, t) =>
                                (i % 6 == 1 && t < 60) || (i % 2 == 1 && t == periods - 1) ? double.NaN : value
                        )
                        .ToArray()
                ),
        ];
    }
}
