using Archive.Econometrics.Factors;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Spectral;

/// <summary>A run of penalty multiples over which every subpanel gives the same number of factors.</summary>
internal sealed record StableInterval(int Factors, double From, double To);

/// <summary>
/// The number of factors by Alessi, Barigozzi and Capasso (2010): Bai and Ng's first criterion, with its penalty multiplied by the
/// least constant at which nested subpanels agree on fewer factors than the most allowed.
/// </summary>
internal sealed record FactorCount(int Factors, IReadOnlyList<StableInterval> Intervals)
{
    private const int Subpanels = 10;
    private const int Multiples = 500;
    private const double Step = 0.01;

    /// <summary>Agreement over a run shorter than this share of where it starts is taken for chance.</summary>
    private const double ShortestRun = 0.15;

    /// <summary>The generator orders the series, so that no kind of series is the one always left out.</summary>
    public static FactorCount Of(Matrix panel, int most, Rng rng)
    {
        EstimationException.RequireRows(panel.Rows, 8, "Counting factors");
        int[] order = [.. Enumerable.Range(0, panel.Columns)];
        rng.Shuffle(order.AsSpan());
        var smallest = (3 * panel.Columns + 3) / 4;

        // The criterion falls without limit as the factors exhaust a small panel.
        most = Math.Max(1, Math.Min(most, Math.Min(smallest, panel.Rows) / 2));
        int[][] choices =
        [
            .. Enumerable
                .Range(0, Subpanels)
                .Select(i => smallest + (panel.Columns - smallest) * i / (Subpanels - 1))
                .Distinct()
                .Select(size => Choices(PrincipalComponents.Of(panel.SelectColumns(order.AsSpan(0, size)), most))),
        ];

        StableInterval[] intervals =
        [
            .. Enumerable
                .Range(0, Multiples)
                .Where(i => choices.All(choice => choice[i] == choices[0][i]))
                .GroupBy(i => choices[0][i])
                .Select(run => new StableInterval(run.Key, Multiple(run.Min()), Multiple(run.Max()))),
        ];
        var chosen = Array.Find(intervals, run => run.Factors < most && run.To - run.From >= ShortestRun * run.From);
        return new(chosen?.Factors ?? choices[^1][(int)(1 / Step) - 1], intervals);
    }

    private static double Multiple(int index) => Math.Round((index + 1) * Step, 2);

    /// <summary>The number of factors at each multiple of the penalty.</summary>
    private static int[] Choices(PrincipalComponents components)
    {
        var criteria = components.Criteria(BaiNg.Icp1);
        var penalty = components.Penalty(BaiNg.Icp1);
        return
        [
            .. Enumerable
                .Range(0, Multiples)
                .Select(i =>
                    Enumerable
                        .Range(0, criteria.Length)
                        .MinBy(count => criteria[count] + (Multiple(i) - 1) * count * penalty)
                ),
        ];
    }
}
