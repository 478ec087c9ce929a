using Archive.Econometrics.DynamicFactors;
using Archive.Econometrics.Interpolation;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regimes;
using Archive.Econometrics.Regression;

namespace Archive.Benchmarks.Numerics;

/// <summary>
/// The factor model's EM step, Hansen's bootstrap and the Markov fit, beside statsmodels and numpy on the same
/// simulated data. All on one thread.
/// </summary>
internal sealed class GdpModelsBenchmark : IBenchmark
{
    private const int Steps = 20;
    private const int Draws = 2000;

    private readonly Rng _rng = new(127);

    public string Name => "gdp-models";

    public Task RunAsync()
    {
        var panel = SimulatePanel(127, 400);
        panel[0] = AsQuarterly(panel[0]);
        var growth = SimulateGrowth(202);
        var peer = RunPeer(panel, growth);

        var design = DesignMatrix.WithConstant(DesignMatrix.Lags(growth, 2, 2));
        var target = growth[2..];
        CompareEmSteps(panel, peer);
        CompareThreshold(design, target, growth[1..^1], peer);
        CompareMarkov(design.Slice(.., ..2), target, peer);
        MeasureInterpolation();
        return Task.CompletedTask;
    }

    private void CompareEmSteps(double[][] panel, Dictionary<string, double> peer)
    {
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
            EmStep(SimulatePanel(2571, 152), persistent: true, quarterly: 0),
            "ms"
        );
    }

    private static void CompareThreshold(
        Matrix design,
        double[] target,
        double[] variable,
        Dictionary<string, double> peer
    )
    {
        HansenTest Hansen() => HansenTest.Of(ThresholdRegression.Fit(design, target, [variable]), Draws, new Rng(1));

        Measure.Report(
            "Threshold fit and 2,000 bootstrap draws, 200 rows",
            Milliseconds(() => Hansen()),
            "numpy, all draws at once",
            1e3 * peer["threshold"],
            "ms"
        );
        Measure.Report("Its sup-Wald statistic", Hansen().Overall.Statistic, "numpy", peer["sup-wald"], "");
    }

    private static void CompareMarkov(Matrix design, double[] target, Dictionary<string, double> peer)
    {
        RegimeFilter Markov() => MarkovSwitching.Fit(design, target, 2, varianceSwitches: true);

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
    }

    private void MeasureInterpolation()
    {
        int[] months = [.. Enumerable.Range(0, 95).Select(_ => 19 + _rng.NextInt(5))];
        var monthly = Autoregression(95, 0.6);
        var daily = Autoregression(months.Sum(), 0.95);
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
    }

    private static Dictionary<string, double> RunPeer(double[][] panel, double[] growth)
    {
        var file = Path.GetTempFileName();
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

    /// <summary>
    /// A whole fit over its number of steps, so ours is charged for its starting values and the peer is not.
    /// </summary>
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

    /// <summary>A monthly growth rate as its quarter's, in each quarter's last month.</summary>
    private static double[] AsQuarterly(double[] monthly)
    {
        var quarterly = new double[monthly.Length];
        Array.Fill(quarterly, double.NaN);
        for (var t = 5; t < monthly.Length; t += 3)
            quarterly[t] = Vectors.Dot(monthly.AsSpan(t - 4, 5), [1, 2, 3, 2, 1]) / 3;

        return quarterly;
    }

    /// <summary>Growth that switches between expansions and recessions.</summary>
    private double[] SimulateGrowth(int length)
    {
        var growth = new double[length];
        var regime = 0;
        for (var t = 0; t < length; t++)
        {
            growth[t] = 1.2 - 1.6 * regime + 0.8 * _rng.NextNormal();
            var stays = _rng.NextDouble() < 0.9 - 0.15 * regime;
            if (!stays)
                regime = 1 - regime;
        }

        return growth;
    }

    /// <summary>An AR(1) series of variance 1.</summary>
    private double[] Autoregression(int length, double persistence)
    {
        var series = new double[length];
        var last = _rng.NextNormal();
        for (var t = 0; t < length; t++)
        {
            last = persistence * last + Math.Sqrt(1 - persistence * persistence) * _rng.NextNormal();
            series[t] = last;
        }

        return series;
    }

    /// <summary>
    /// Four factors and persistent errors. A sixth of the series start late, and half lack the last period.
    /// </summary>
    private double[][] SimulatePanel(int count, int periods)
    {
        var factors = Matrix.FromColumns([.. Enumerable.Range(0, 4).Select(_ => Autoregression(periods, 0.8))]);
        var panel = new double[count][];
        for (var i = 0; i < count; i++)
        {
            var common = factors * Autoregression(4, 0);
            var errors = Autoregression(periods, 0.3);
            panel[i] = [.. common.Zip(errors, (signal, error) => signal / 2 + error)];
            if (i % 6 == 1)
                panel[i].AsSpan(0, 60).Fill(double.NaN);

            if (i % 2 == 1)
                panel[i][^1] = double.NaN;
        }

        return panel;
    }
}
