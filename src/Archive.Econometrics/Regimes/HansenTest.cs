using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regimes;

/// <summary>The largest robust Wald statistic over some cuts, and the share of bootstrap draws in which it is larger.</summary>
internal sealed record SupWald(double Statistic, double P);

/// <summary>
/// Hansen's (1996) test of a linear regression against a threshold. Each draw multiplies the linear residuals by standard normals and keeps the regressors.
/// <paramref name="Overall"/> allows for the search over the threshold variables too. A variable with no admissible cut has no test.
/// </summary>
internal sealed record HansenTest(SupWald Overall, IReadOnlyList<SupWald?> ByVariable, IReadOnlyList<double[]> ByCut)
{
    public static HansenTest Of(ThresholdRegression fit, int draws, Rng rng)
    {
        var rows = fit.LinearResiduals.Length;
        var scale = Math.Sqrt(rows / Math.Max(Vectors.SumOfSquares(fit.LinearResiduals), 1e-300));
        WaldProfile[] profiles = [.. fit.Orderings.Select(ordering => new WaldProfile(fit.Basis, ordering))];
        double[][] byCut = [.. fit.Orderings.Select(ordering => new double[ordering.Cuts.Count])];

        // Draw 0 is the sample itself.
        var largest = Array.ConvertAll(profiles, _ => new double[draws + Lanes.Count]);
        var (targets, statistics) = (new Lanes[rows], new Lanes[rows]);
        for (var first = 0; first <= draws; first += Lanes.Count)
        {
            var cells = Lanes.Cells(targets);
            for (var lane = 0; lane < Lanes.Count; lane++)
                for (var row = 0; row < rows; row++)
                    cells[row * Lanes.Count + lane] = scale * fit.LinearResiduals[row] * (first + lane == 0 ? 1 : rng.NextNormal());

            for (var variable = 0; variable < profiles.Length; variable++)
            {
                profiles[variable].Evaluate(targets, statistics);
                KeepLargest(Lanes.Cells(statistics)[..(byCut[variable].Length * Lanes.Count)], largest[variable].AsSpan(first, Lanes.Count));
                for (var cut = 0; first == 0 && cut < byCut[variable].Length; cut++)
                    byCut[variable][cut] = Lanes.Cells(statistics)[cut * Lanes.Count];
            }
        }

        SupWald Summarise(double[] values) => new(values[0], values.Skip(1).Take(draws).Count(value => value >= values[0]) / (double)draws);
        return new(
            Summarise(largest.Aggregate((left, right) => [.. left.Zip(right, Math.Max)])),
            [.. largest.Select((values, variable) => byCut[variable].Length == 0 ? null : Summarise(values))],
            byCut);
    }

    private static void KeepLargest(ReadOnlySpan<double> statistics, Span<double> largest)
    {
        for (var i = 0; i < statistics.Length; i++)
            if (statistics[i] > largest[i % Lanes.Count])
                largest[i % Lanes.Count] = statistics[i];
    }
}
