using Archive.Econometrics.Indexes;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Tests.Indexes;

public class CoincidentIndexTests
{
    [Fact] // Standard deviations 1 and 3.
    public void Conference_Board_weights_are_inverse_to_volatility()
    {
        var weights = CoincidentIndex.ConferenceBoard(Matrix.FromColumns([1, 2, 3], [6, 0, 3]));

        Assert.Equal(0.75, weights[0], 1e-12);
        Assert.Equal(0.25, weights[1], 1e-12);
    }

    [Fact]
    public void The_reduced_rank_criteria_find_one_cycle_and_two_lags() =>
        Simulate.Rate("lags and rank by HQ", 60, 0.9, 1, rng =>
        {
            var fits = Economy(rng, 400).System.Compare(4);
            var best = fits.MinBy(fit => fit.Value(Criterion.Hq));
            return best.Lags == 2 && best.Rank == 1;
        });

    [Fact]
    public void The_test_of_a_second_cycle_keeps_its_size() =>
        Simulate.Rate("second cycle size", 300, 0.02, 0.09, rng =>
            CoincidentIndex.SignificantCycles(Economy(rng, 400).System.Canonical(2), 0.05) > 1
        );

    [Fact]
    public void Both_cycle_indexes_find_the_best_weights()
    {
        // With equal loadings the best weights are inverse to the noise variances 1, 1, 4 and 4.
        var (system, state) = Economy(new Rng(1), 5000);
        var canonical = system.Canonical(2);
        double[] best = [0.4, 0.4, 0.1, 0.1];
        var recessions = Array.ConvertAll(state, value => value < 0 ? 1.0 : 0);
        recessions.AsSpan(..100).Fill(double.NaN);
        var firstCycle = CoincidentIndex.RisingCycles(canonical, system.Growth).Slice(.., ..1);

        var byCorrelation = CoincidentIndex.Canonical(canonical, system.Growth, 1);
        var byProbit = CoincidentIndex.IsslerVahid(system, 2, firstCycle, recessions).Weights;

        Assert.InRange(Vectors.Norm(Vectors.Subtract(byCorrelation, best)), 0, 0.04);
        Assert.InRange(Vectors.Norm(Vectors.Subtract(byProbit, best)), 0, 0.04);
    }

    [Fact]
    public void Screening_keeps_a_leader_and_says_why_it_drops_the_others()
    {
        var rng = new Rng(5);
        var driver = Simulate.Noise(rng, 402);
        double[] Noisy(int lead, double noise) =>
            [.. driver.Skip(lead).Take(400).Select(value => value + noise * rng.NextNormal())];
        var coincident = Matrix.FromColumns(Noisy(0, 1), Noisy(0, 1), Noisy(0, 1), Simulate.Noise(rng, 400));
        double[][] candidates =
        [
            Simulate.Noise(rng, 400),
            Noisy(2, 0.6),
            Noisy(2, 0.1),
            [.. Noisy(0, 0).Zip(Noisy(2, 0), (now, later) => now + 0.5 * later)],
        ];
        candidates[2][0] = double.NaN;
        var screen = new LeadingScreen(Lags: [3, 6, 12], Level: 0.1, Needed: 3, MaxCorrelation: 0.5, MaxChosen: 7);

        var verdicts = screen.Choose([.. candidates.Select(candidate => screen.Test(candidate, coincident))]);

        Assert.Equal(
            [
                LeadingVerdict.DoesNotLead,
                LeadingVerdict.SimilarToChosen,
                LeadingVerdict.Chosen,
                LeadingVerdict.Coincident,
            ],
            verdicts
        );
    }

    /// <summary>Four series that grow with one state, which a leading series foretells two periods ahead.</summary>
    private static (BasicCycles System, double[] State) Economy(Rng rng, int rows)
    {
        var leading = Simulate.Noise(rng, rows + 2);
        double[] state = [.. leading[..rows].Select(value => 1 + value + 0.1 * rng.NextNormal())];
        var growth = Matrix.Create(rows, 4, (t, j) => state[t] + (j < 2 ? 1 : 2) * rng.NextNormal());
        return (new(growth, Matrix.FromColumns(leading[2..]), new Matrix(rows, 0)), state);
    }
}
