using System.Runtime.CompilerServices;
using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regimes;

/// <summary>
/// The largest robust Wald statistic over some cuts, and the share of bootstrap draws in which it is larger.
/// </summary>
internal sealed record SupWald(double Statistic, double P);

/// <summary>
/// Hansen's (1996) test of a linear regression against a threshold. Each draw multiplies the linear residuals by
/// standard normals and keeps the regressors. <paramref name="Overall"/> allows for the search over the threshold
/// variables too. A variable with no admissible cut has no test.
/// </summary>
internal sealed record HansenTest(SupWald Overall, IReadOnlyList<SupWald?> ByVariable, IReadOnlyList<double[]> ByCut)
{
    private const int LevelBits = 10;

    /// <summary>
    /// Equally likely quantiles of the normal, scaled to variance 1. Picking one is far cheaper than an exact draw, and
    /// the test needs only that mean and variance.
    /// </summary>
    private static readonly double[] Multipliers = NormalLevels();

    public static HansenTest Of(ThresholdRegression fit, int draws, Rng rng)
    {
        var rows = fit.LinearResiduals.Length;
        var scale = Math.Sqrt(rows / Math.Max(Vectors.SumOfSquares(fit.LinearResiduals), 1e-300));
        WaldProfile[] profiles = [.. fit.Orderings.Select(ordering => new WaldProfile(fit.Basis, ordering))];
        double[][] byCut = [.. fit.Orderings.Select(ordering => new double[ordering.Cuts.Count])];

        // Draw 0 is the sample itself.
        var largest = Array.ConvertAll(profiles, _ => new double[draws + Lanes.Count]);
        var targets = new Lanes[rows];
        var statistics = new Lanes[rows];
        for (var first = 0; first <= draws; first += Lanes.Count)
        {
            Draw(fit.LinearResiduals, scale, rng, Lanes.Cells(targets));
            if (first == 0)
                for (var row = 0; row < rows; row++)
                    Lanes.Cells(targets)[row * Lanes.Count] = scale * fit.LinearResiduals[row];

            for (var variable = 0; variable < profiles.Length; variable++)
            {
                profiles[variable].Evaluate(targets, statistics);
                var cuts = byCut[variable].Length;
                var cells = Lanes.Cells(statistics)[..(cuts * Lanes.Count)];
                KeepLargest(cells, largest[variable].AsSpan(first, Lanes.Count));
                if (first == 0)
                    for (var cut = 0; cut < cuts; cut++)
                        byCut[variable][cut] = cells[cut * Lanes.Count];
            }
        }

        var overall = largest.Aggregate((left, right) => [.. left.Zip(right, Math.Max)]);
        var byVariable = largest.Select(
            (values, variable) => byCut[variable].Length == 0 ? null : Summarise(values, draws)
        );
        return new(Summarise(overall, draws), [.. byVariable], byCut);
    }

    /// <summary>The first value is the sample's statistic, and the draws' follow it.</summary>
    private static SupWald Summarise(double[] values, int draws)
    {
        var statistic = values[0];
        var asLarge = values.Skip(1).Take(draws).Count(value => value >= statistic);
        return new SupWald(statistic, asLarge / (double)draws);
    }

    private static double[] NormalLevels()
    {
        const int Count = 1 << LevelBits;
        double[] levels = [.. Enumerable.Range(0, Count).Select(level => Normal.Quantile((level + 0.5) / Count))];
        Vectors.Scale(Math.Sqrt(levels.Length) / Vectors.Norm(levels), levels);
        return levels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Draw(double[] residuals, double scale, Rng rng, Span<double> cells)
    {
        var multipliers = Multipliers;
        for (var cell = 0; cell < cells.Length; cell += 4)
        {
            var residual = scale * residuals[cell / Lanes.Count];

            // One random word picks the multipliers of four cells.
            var bits = rng.NextBits();
            for (var lane = 0; lane < 4; lane++, bits <<= LevelBits)
                cells[cell + lane] = residual * multipliers[bits >> (64 - LevelBits)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepLargest(ReadOnlySpan<double> statistics, Span<double> largest)
    {
        for (var i = 0; i < statistics.Length; i++)
            if (statistics[i] > largest[i % Lanes.Count])
                largest[i % Lanes.Count] = statistics[i];
    }
}
