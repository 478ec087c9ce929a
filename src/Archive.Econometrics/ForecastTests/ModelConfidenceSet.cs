using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.ForecastTests;

/// <summary>
/// The model confidence set of Hansen, Lunde and Nason (2011), by the T-max rule and a circular block bootstrap.
/// </summary>
internal static class ModelConfidenceSet
{
    /// <summary>Fewer outcomes than this say too little for a bootstrap.</summary>
    public const int MinOutcomes = 8;

    /// <summary>
    /// Each model's p-value. The set at confidence 1 - a holds the models whose p-value is at least a; the last one
    /// left has 1.
    /// </summary>
    /// <param name="losses">For each model, its losses on the same outcomes in time order.</param>
    /// <param name="steps">
    /// How far ahead the forecasts are. Blocks are that long, or the cube root of the sample if that is longer.
    /// </param>
    public static double[] PValues(IReadOnlyList<double[]> losses, int steps, Rng rng, int resamples = 2000)
    {
        EstimationException.RequireRows(losses[0].Length, MinOutcomes, "The model confidence set");
        double[] means = [.. losses.Select(loss => Vectors.Mean(loss))];
        var blockLength = BlockLength(losses[0].Length, steps);
        var deviations = ResampledDeviations(losses, means, blockLength, rng, resamples);

        var pValues = new double[losses.Count];
        var remaining = Enumerable.Range(0, losses.Count).ToList();
        var highest = 0.0;
        while (remaining.Count > 1)
        {
            var (worst, p) = TestWorst(remaining, means, deviations);
            highest = Math.Max(highest, p);
            pValues[worst] = highest;
            remaining.Remove(worst);
        }

        pValues[remaining[0]] = 1;
        return pValues;
    }

    private static int BlockLength(int outcomes, int steps)
    {
        var length = 1;
        while (length * length * length < outcomes)
            length++;

        return Math.Min(Math.Max(length, steps), outcomes / 2);
    }

    /// <summary>For each model, how far its mean loss moves in each resample.</summary>
    private static double[][] ResampledDeviations(
        IReadOnlyList<double[]> losses,
        double[] means,
        int block,
        Rng rng,
        int resamples
    )
    {
        var outcomes = losses[0].Length;
        var deviations = Array.ConvertAll(means, _ => new double[resamples]);
        var drawn = new double[outcomes];
        for (var resample = 0; resample < resamples; resample++)
        {
            Array.Clear(drawn);
            for (int taken = 0, at = 0; taken < outcomes; taken++, at++)
            {
                if (taken % block == 0)
                    at = rng.NextInt(outcomes);

                drawn[at % outcomes]++;
            }

            for (var model = 0; model < means.Length; model++)
                deviations[model][resample] = Vectors.Dot(drawn, losses[model]) / outcomes - means[model];
        }

        return deviations;
    }

    private static (int Worst, double P) TestWorst(List<int> remaining, double[] means, double[][] deviations)
    {
        var resamples = deviations[0].Length;
        var averageLoss = Vectors.Mean([.. remaining.Select(model => means[model])]);
        var average = new double[resamples];
        foreach (var model in remaining)
            Vectors.Axpy(1.0 / remaining.Count, deviations[model], average);

        var worst = remaining[0];
        var statistic = double.NegativeInfinity;
        var largest = new double[resamples];
        foreach (var model in remaining)
        {
            var relative = Vectors.Subtract(deviations[model], average);

            // The floor keeps rounding from telling identical models apart.
            var error = Math.Max(Vectors.Norm(relative) / Math.Sqrt(resamples), 1e-9 * Math.Abs(averageLoss) + 1e-300);
            var own = (means[model] - averageLoss) / error;
            if (own > statistic)
            {
                worst = model;
                statistic = own;
            }

            for (var resample = 0; resample < resamples; resample++)
                largest[resample] = Math.Max(largest[resample], relative[resample] / error);
        }

        var asLarge = largest.Count(drawn => drawn >= statistic - 1e-5);
        return (worst, (double)asLarge / resamples);
    }
}
