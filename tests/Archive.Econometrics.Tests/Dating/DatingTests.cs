using Archive.Econometrics.Dating;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests.Dating;

public class DatingTests
{
    [Fact]
    public void The_Spencer_curve_leaves_a_cubic_unchanged()
    {
        double[] cubic = [.. Enumerable.Range(0, 30).Select(t => 0.01 * t * t * t - t * t + 3.0)];

        var smooth = Smoothing.Spencer(cubic);

        Assert.All(Enumerable.Range(7, 16), t => Assert.Equal(cubic[t], smooth[t], 1e-10));
    }

    [Fact]
    public void Clean_cycles_are_dated_exactly() => Simulate.Rate("exact dating without noise", 100, 1, 1, rng =>
        {
            var turns = Turns(rng, 480, 12);
            var dated = BryBoschan.Monthly(Path(turns, 480, rng, noise: 0), DatingRules.Monthly);
            return dated.SequenceEqual(turns);
        });

    [Fact]
    public void Noisy_monthly_cycles_are_dated_within_two_months() =>
        Simulate.Mean("monthly turns within 2", 200, 0.9, 1, rng =>
        {
            var turns = Turns(rng, 480, 12);
            var dated = BryBoschan.Monthly(Path(turns, 480, rng, noise: 1), DatingRules.Monthly);
            return ShareFound(turns, dated, reach: 2);
        });

    [Fact]
    public void Noisy_quarterly_cycles_are_dated_within_a_quarter() =>
        Simulate.Mean("quarterly turns within 1", 200, 0.93, 1, rng =>
        {
            var turns = Turns(rng, 160, 4);
            var dated = BryBoschan.Unsmoothed(Path(turns, 160, rng, noise: 0.4), DatingRules.Quarterly);
            return ShareFound(turns, dated, reach: 1);
        });

    [Fact]
    public void The_turns_of_any_random_walk_obey_every_rule()
    {
        var cyclesChecked = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var walk = Simulate.Autoregression(new Rng(seed), 200, 1);

            var turns = BryBoschan.Monthly(walk, DatingRules.Monthly);

            Assert.All(turns, turn => Assert.InRange(turn.Row, 6, 193));
            foreach (var (start, end) in turns.Zip(turns.Skip(1)))
            {
                Assert.NotEqual(start.IsPeak, end.IsPeak);
                Assert.True(end.Row - start.Row >= 6);
                Assert.Equal(start.IsPeak, walk[start.Row] > walk[end.Row]);
            }

            foreach (var (start, end) in turns.Zip(turns.Skip(2)))
            {
                Assert.True(end.Row - start.Row >= 15);
                cyclesChecked++;
            }
        }

        Assert.True(cyclesChecked >= 300, $"Only {cyclesChecked} cycles were dated.");
    }

    [Fact]
    public void A_two_month_collapse_is_a_recession_only_where_sharp_falls_count()
    {
        var changes = Enumerable.Repeat(0.2, 120).ToArray();
        changes.AsSpan(61..63).Fill(-8);
        changes.AsSpan(63..70).Fill(1.5);
        var series = Simulate.Cumulate(changes);

        var plain = BryBoschan.Monthly(series, DatingRules.Monthly);
        var withSharpFalls = BryBoschan.Monthly(series, DatingRules.Monthly with { SharpFall = 10 });

        Assert.Empty(plain);
        Assert.Equal([new(60, true), new(62, false)], withSharpFalls);
    }

    [Fact]
    public void The_reference_cycle_takes_the_centres_of_clusters_and_ignores_a_lone_cycle()
    {
        TurningPoint[][] series =
        [
            [new(20, true), new(40, false)],
            [new(22, true), new(41, false), new(80, true), new(90, false)],
            [new(22, true), new(41, false)],
        ];

        var clusters = ReferenceCycle.Of(series, rows: 120, reach: 12);

        Assert.Equal([(new(22, true), 0), (new(41, false), 0)], clusters);
    }

    [Fact]
    public void The_reference_cycle_of_five_series_that_lead_and_lag_is_the_common_one() =>
        Simulate.Mean("reference turns within 3", 60, 0.9, 1, rng =>
        {
            var turns = Turns(rng, 480, 12);
            var chronologies = new List<List<TurningPoint>>();
            for (var series = 0; series < 5; series++)
            {
                var shifted = turns.ConvertAll(turn => turn with { Row = turn.Row + rng.NextInt(5) - 2 });
                chronologies.Add(BryBoschan.Monthly(Path(shifted, 480, rng, noise: 1), DatingRules.Monthly));
            }

            var common = ReferenceCycle.Of(chronologies, 480, 12).ConvertAll(cluster => cluster.Turn);
            return ShareFound(turns, common, reach: 3);
        });

    [Fact]
    public void A_recession_runs_from_after_the_peak_through_the_trough()
    {
        TurningPoint[] turns = [new(1, false), new(3, true), new(5, false)];
        Assert.Equal([1, 1, 0, 0, 1, 1, 0, 0], Chronology.Recessions(turns, 8));
        Assert.Equal(turns, Chronology.Turns([1, 1, 0, 0, 1, 1, 0, double.NaN, 1]));
    }

    [Fact] // They agree on 6 of 8 rows; with shares 1/2 and 1/4, independent cycles would on 1/8 + 3/8.
    public void Concordance_matches_a_count()
    {
        var concordance = Concordance.Of([1, 1, 0, 0, 1, 1, 0, 0], [1, 1, 0, 0, 0, 0, 0, 0]);

        Assert.Equal(0.75, concordance.Index);
        Assert.Equal(0.5, concordance.Expected);
    }

    [Fact]
    public void An_indicator_that_stays_in_one_phase_has_no_concordance_test()
    {
        var concordance = Concordance.Of(new double[8], [1, 1, 0, 0, 0, 0, 0, 0]);

        Assert.Null(concordance.Test);
    }

    [Fact]
    public void The_concordance_test_keeps_its_size_and_finds_a_shared_cycle()
    {
        static double[] States(double[] walk) =>
            Chronology.Recessions(BryBoschan.Unsmoothed(walk, DatingRules.Monthly), walk.Length);
        static double[] Walk(Rng rng) =>
            Simulate.Cumulate(Simulate.Autoregression(rng, 360, 0.4).Select(change => change + 0.3));

        Simulate.Rate("concordance size", 400, 0.025, 0.08, rng =>
            Concordance.Of(States(Walk(rng)), States(Walk(rng))).Test?.P < 0.05
        );
        Simulate.Rate("concordance power", 100, 0.9, 1, rng =>
        {
            var shared = Walk(rng);
            double[] noisy = [.. shared.Zip(Simulate.Noise(rng, 360), (level, noise) => level + noise)];
            return Concordance.Of(States(shared), States(noisy)).Test?.P < 0.05;
        });
    }

    /// <summary>Recessions of one to two years between expansions of two to six.</summary>
    private static List<TurningPoint> Turns(Rng rng, int rows, int perYear)
    {
        var turns = new List<TurningPoint>();
        var row = 2 * perYear;
        while (row < rows - 2 * perYear)
        {
            var isPeak = turns.Count % 2 == 0;
            turns.Add(new(row, isPeak));
            row += isPeak ? perYear + rng.NextInt(perYear) : 2 * perYear + rng.NextInt(4 * perYear);
        }

        return turns;
    }

    /// <summary>Rises or falls by 1 a row, under white noise.</summary>
    private static double[] Path(List<TurningPoint> turns, int rows, Rng rng, double noise)
    {
        var changes = Chronology.Recessions(turns, rows).Select(state => 1 - 2 * state);
        return [.. Simulate.Cumulate(changes).Select(level => level + noise * rng.NextNormal())];
    }

    /// <summary>Spurious turns count against the share as missed ones do.</summary>
    private static double ShareFound(List<TurningPoint> truth, List<TurningPoint> dated, int reach)
    {
        var matched = Chronology.Match(truth, dated, reach).Count(partner => partner >= 0);
        return (double)matched / Math.Max(truth.Count, dated.Count);
    }
}
