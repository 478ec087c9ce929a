using Archive.Econometrics.Cointegration;
using Archive.Econometrics.CommonTrends;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests.CommonTrends;

public class CommonTrendsTests
{
    private static readonly DeterministicTerms Constant = new(JohansenCase.Constant);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Shocks_responses_and_the_trend_match_the_reference(int rank)
    {
        var reference = Reference.Load("common_trends");
        var model = new Vecm(new Johansen(reference.ColumnsExcept("date"), 2, Constant), rank);
        var shocks = StructuralShocks.Of(model);
        var effects = ShockEffects.Of(model, 24);
        reference.Check($"rank{rank}/long_run_c1", shocks.LongRun);
        reference.Check($"rank{rank}/trend_loadings", shocks.Loadings);
        reference.Check($"rank{rank}/impact", shocks.Impact);
        reference.Check($"rank{rank}/responses", effects.Responses.SelectMany(response => response.Transpose().Data));
        reference.Check($"rank{rank}/fevd", effects.Shares.SelectMany(shares => shares.Transpose().Data));
        reference.Check($"rank{rank}/beveridge_nelson_trend_from_row_1", TrendCycle.BeveridgeNelson(model).Trend);
        reference.Close(Matrix.Identity(3).Data, (TrendCycle.Shocks(model).Gram() / model.System.Rows).Data);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(1, 2)]
    public void The_common_cycle_test_matches_the_reference(int rank, int differences)
    {
        var reference = Reference.Load("common_cycles");
        var key = $"rank{rank}_differences{differences}";
        var cycles = new CommonCycles(
            new Vecm(new Johansen(reference.ColumnsExcept("date"), differences + 1, Constant), rank)
        );
        reference.Check($"{key}/squared_correlations_ascending", Enumerable.Reverse(cycles.Canonical.Squares));
        reference.Check(
            $"{key}/vahid_engle",
            Enumerable.Range(1, 3).Select(count => cycles.Test(count).Value.Statistic)
        );
        reference.Check($"{key}/vahid_engle_p", Enumerable.Range(1, 3).Select(count => cycles.Test(count).Value.P));
        reference.Check($"{key}/first_cofeature_vector", cycles.Cofeatures(1));
    }

    [Fact]
    public void Both_decompositions_recover_a_known_common_cycle()
    {
        var (levels, cycle) = Economy(new Rng(3), 2000);
        var model = new Vecm(new Johansen(levels, 2, Constant), 1);
        foreach (var split in (TrendCycle[])[TrendCycle.BeveridgeNelson(model), TrendCycle.VahidEngle(model)])
            Assert.InRange(
                Vectors.Norm(Vectors.Subtract(split.Cycle.Column(0), cycle.AsSpan(1))) / Vectors.Norm(cycle),
                0,
                0.2
            );
    }

    [Fact]
    public void The_common_cycle_test_keeps_its_size() =>
        Simulate.Rate("common cycle size", 500, 0.03, 0.09, rng =>
            new CommonCycles(new Vecm(new Johansen(Economy(rng, 200).Levels, 2, Constant), 1)).Test(1).Value.P < 0.05
        );

    [Fact]
    public void The_bands_cover_the_true_responses_and_variance_shares()
    {
        const int Draws = 100,
            Horizon = 8;
        Matrix[] trueResponses =
        [
            .. Enumerable
                .Range(0, Horizon + 1)
                .Select(h => Matrix.FromRows([1, -Math.Pow(0.6, h)], [1, Math.Pow(0.6, h)])),
        ];
        var truth = new ShockEffects(null, trueResponses, StructuralShocks.VarianceShares(trueResponses[..Horizon]));
        double Covered(EffectsBootstrap bootstrap, Func<ShockEffects, Matrix[]> part) =>
            Enumerable
                .Range(0, 4 * part(truth).Length)
                .Average(cell =>
                {
                    double Effect(ShockEffects effects) => part(effects)[cell / 4].Data[cell % 4];
                    return
                        bootstrap.Of(Effect) is var band && band.Lower <= Effect(truth) && Effect(truth) <= band.Upper
                        ? 1
                        : 0;
                });

        double responses = 0,
            shares = 0;
        for (var seed = 0; seed < Draws; seed++)
        {
            var bootstrap = new EffectsBootstrap(
                new Vecm(new Johansen(Economy(new Rng(seed), 150).Levels, 1, Constant), 1),
                Horizon,
                99,
                new Rng(seed, "bootstrap")
            );
            responses += Covered(bootstrap, effects => effects.Responses) / Draws;
            shares += Covered(bootstrap, effects => effects.Shares) / Draws;
        }
        Simulate.Check("coverage of responses", responses, 0.89, 0.98);
        Simulate.Check("coverage of variance shares", shares, 0.89, 0.98);
    }

    /// <summary>A random walk with drift, plus and minus an AR(1) cycle, so that the sum of the two series has unpredictable changes.</summary>
    private static (Matrix Levels, double[] Cycle) Economy(Rng rng, int rows)
    {
        double[] trend = Simulate.Autoregression(rng, rows, 1),
            cycle = Simulate.Autoregression(rng, rows, 0.6);
        return (Matrix.Create(rows, 2, (t, j) => 0.3 * t + trend[t] + (j == 0 ? cycle[t] : -cycle[t])), cycle);
    }
}
