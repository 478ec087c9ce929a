using Archive.Econometrics.Factors;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Spectral;

/// <summary>A run of penalty multiples over which every subpanel gives the same number of factors.</summary>
internal sealed record StableInterval(int Factors, double From, double To);

/// <summary>
/// The number of factors by Alessi, Barigozzi and Capasso (2010): Bai and Ng's first criterion, with its penalty
/// multiplied by the least constant at which nested subpanels agree on fewer factors than the most allowed.
/// </summary>
internal sealed record FactorCount(int Factors, IReadOnlyList<StableInterval> Intervals)
{
    private const int Subpanels = 10;
    private const int Multiples = 500;
    private const double Step = 0.01;

    /// <summary>Agreement over a run shorter than this share of where it starts is taken for chance.</summary>
    private const double MinRunShare = 0.15;

    /// <summary>The generator orders the series, so that no kind of series is the one always left out.</summary>
    public static FactorCount Of(Matrix panel, int maxFactors, Rng rng)
    {
        EstimationException.RequireRows(panel.Rows, 8, "Counting factors");

        int[] order = [.. Enumerable.Range(0, panel.Columns)];
        rng.Shuffle(order.AsSpan());
        var smallest = (3 * panel.Columns + 3) / 4;
        var sizes = Enumerable
            .Range(0, Subpanels)
            .Select(i => smallest + (panel.Columns - smallest) * i / (Subpanels - 1));

        // The criterion falls without limit as the factors exhaust a small panel.
        var limit = Math.Max(1, Math.Min(maxFactors, Math.Min(smallest, panel.Rows) / 2));
        var choices = new List<int[]>();
        foreach (var size in sizes.Distinct())
        {
            var subpanel = panel.SelectColumns(order.AsSpan(0, size));
            choices.Add(Choices(PrincipalComponents.Of(subpanel, limit)));
        }

        var intervals = StableIntervals(choices);
        var chosen = Array.Find(intervals, run => run.Factors < limit && run.To - run.From >= MinRunShare * run.From);
        var atPlainPenalty = choices[^1][(int)(1 / Step) - 1];
        return new(chosen?.Factors ?? atPlainPenalty, intervals);
    }

    private static StableInterval[] StableIntervals(List<int[]> choices)
    {
        var agreed = Enumerable.Range(0, Multiples).Where(i => choices.All(choice => choice[i] == choices[0][i]));
        var runs = agreed.GroupBy(i => choices[0][i]);
        return [.. runs.Select(run => new StableInterval(run.Key, Multiple(run.Min()), Multiple(run.Max())))];
    }

    private static double Multiple(int index) => Math.Round((index + 1) * Step, 2);

    /// <summary>The number of factors at each multiple of the penalty.</summary>
    private static int[] Choices(PrincipalComponents components)
    {
        var criteria = components.Criteria(BaiNg.Icp1);
        var penalty = components.Penalty(BaiNg.Icp1);
        var counts = Enumerable.Range(0, criteria.Length);

        var choices = new int[Multiples];
        for (var i = 0; i < Multiples; i++)
        {
            // The criteria already hold the penalty once.
            var extraMultiple = Multiple(i) - 1;
            choices[i] = counts.MinBy(count => criteria[count] + extraMultiple * count * penalty);
        }

        return choices;
    }
}
