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
        var model = Fit(reference.ColumnsExcept("date"), order: 2, rank);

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

        var cycles = new CommonCycles(Fit(reference.ColumnsExcept("date"), differences + 1, rank));
        var tests = Enumerable.Range(1, 3).Select(count => cycles.Test(count).Value).ToList();

        reference.Check($"{key}/squared_correlations_ascending", Enumerable.Reverse(cycles.Canonical.Squares));
        reference.Check($"{key}/vahid_engle", tests.Select(test => test.Statistic));
        reference.Check($"{key}/vahid_engle_p", tests.Select(test => test.P));
        reference.Check($"{key}/first_cofeature_vector", cycles.Cofeatures(1));
    }

    [Fact]
    public void Both_decompositions_recover_a_known_common_cycle()
    {
        var (levels, cycle) = Economy(new Rng(3), 2000);
        var model = Fit(levels, order: 2, rank: 1);

        TrendCycle[] splits = [TrendCycle.BeveridgeNelson(model), TrendCycle.VahidEngle(model)];

        foreach (var split in splits)
        {
            var errors = Vectors.Subtract(split.Cycle.Column(0), cycle.AsSpan(1));
            Assert.InRange(Vectors.Norm(errors) / Vectors.Norm(cycle), 0, 0.2);
        }
    }

    [Fact]
    public void The_common_cycle_test_keeps_its_size() => Simulate.Rate("common cycle size", 500, 0.03, 0.09, rng =>
        {
            var model = Fit(Economy(rng, 200).Levels, order: 2, rank: 1);
            return new CommonCycles(model).Test(1).Value.P < 0.05;
        });

    [Fact]
    public void The_bands_cover_the_true_responses_and_variance_shares()
    {
        const int Draws = 100;
        const int Horizon = 8;
        static Matrix TrueResponse(int h) => Matrix.FromRows([1, -Math.Pow(0.6, h)], [1, Math.Pow(0.6, h)]);
        Matrix[] trueResponses = [.. Enumerable.Range(0, Horizon + 1).Select(TrueResponse)];
        var truth = new ShockEffects(null, trueResponses, StructuralShocks.VarianceShares(trueResponses[..Horizon]));

        var responses = 0.0;
        var shares = 0.0;
        for (var seed = 0; seed < Draws; seed++)
        {
            var model = Fit(Economy(new Rng(seed), 150).Levels, order: 1, rank: 1);
            var bootstrap = new EffectsBootstrap(model, Horizon, 99, new Rng(seed, "bootstrap"));
            responses += ShareCovered(bootstrap, truth, effects => effects.Responses) / Draws;
            shares += ShareCovered(bootstrap, truth, effects => effects.Shares) / Draws;
        }

        Simulate.Check("coverage of responses", responses, 0.89, 0.98);
        Simulate.Check("coverage of variance shares", shares, 0.89, 0.98);
    }

    private static Vecm Fit(Matrix levels, int order, int rank) => new(new Johansen(levels, order, Constant), rank);

    /// <summary>The share of the entries of some two-by-two matrices whose bands hold the truth.</summary>
    private static double ShareCovered(
        EffectsBootstrap bootstrap,
        ShockEffects truth,
        Func<ShockEffects, Matrix[]> part
    )
    {
        var cells = 4 * part(truth).Length;
        var covered = 0.0;
        for (var cell = 0; cell < cells; cell++)
        {
            double Effect(ShockEffects effects) => part(effects)[cell / 4].Data[cell % 4];
            var band = bootstrap.Of(Effect);
            if (band.Lower <= Effect(truth) && Effect(truth) <= band.Upper)
                covered++;
        }

        return covered / cells;
    }

    /// <summary>
    /// A random walk with drift, plus and minus an AR(1) cycle, so that the sum of the two series has unpredictable
    /// changes.
    /// </summary>
    private static (Matrix Levels, double[] Cycle) Economy(Rng rng, int rows)
    {
        var trend = Simulate.Autoregression(rng, rows, 1);
        var cycle = Simulate.Autoregression(rng, rows, 0.6);
        var levels = Matrix.Create(rows, 2, (t, j) => 0.3 * t + trend[t] + (j == 0 ? cycle[t] : -cycle[t]));
        return (levels, cycle);
    }
}
