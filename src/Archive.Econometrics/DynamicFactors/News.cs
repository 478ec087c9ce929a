using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// A value that one vintage has and the other lacks, with what the model expected of it and its weight in the nowcast.
/// </summary>
internal sealed record Surprise(int Series, int Period, double Observed, double Expected, double Weight)
{
    public double Impact => Weight * (Observed - Expected);
}

/// <summary>
/// Why one model's nowcast moved between two vintages: <paramref name="Before"/> plus each series'
/// revisions plus the releases' impacts is <paramref name="After"/>.
/// Revisions come first, so a release is news only if the revised data did not foretell it. A withdrawn value counts as
/// a revision.
/// </summary>
internal sealed record News(Projection Before, Projection After, double[] Revisions, IReadOnlyList<Surprise> Releases)
{
    /// <summary>Both vintages hold the model's series on one calendar.</summary>
    public static News Of(
        FactorModel model,
        IReadOnlyList<double[]> before,
        IReadOnlyList<double[]> after,
        int series,
        int period
    )
    {
        var first = model.Smooth(before).Project(series, period);
        var last = model.Smooth(after).Project(series, period);

        var unrevised = SharedCells(before, after);
        var revised = SharedCells(after, before);
        var fromUnrevised = model.Smooth(unrevised);
        var weights = fromUnrevised.Project(series, period).Weights;
        double[] revisions = [.. weights.Select((row, i) => Weigh(row, Vectors.Subtract(revised[i], unrevised[i])))];
        foreach (var withdrawn in Surprises(before, unrevised, fromUnrevised, first))
            revisions[withdrawn.Series] -= withdrawn.Impact;

        var releases = Surprises(after, revised, model.Smooth(revised), last);
        return new(first, last, revisions, releases);
    }

    /// <summary>What each series adds to the mean of the series that is projected.</summary>
    public static double[] Contributions(FactorModel model, IReadOnlyList<double[]> series, Projection projection)
    {
        var contributions = new double[series.Count];
        for (var i = 0; i < series.Count; i++)
        {
            var mean = model.Units[i].Mean;
            var deviations = Array.ConvertAll(series[i], value => value - mean);
            contributions[i] = Weigh(projection.Weights[i], deviations);
        }

        return contributions;
    }

    private static double Weigh(double[] weights, double[] values) =>
        values.Select((value, period) => double.IsNaN(value) ? 0 : weights[period] * value).Sum();

    /// <summary>One vintage's values in the cells that the other has too.</summary>
    private static double[][] SharedCells(IReadOnlyList<double[]> vintage, IReadOnlyList<double[]> other)
    {
        var shared = new double[vintage.Count][];
        for (var i = 0; i < shared.Length; i++)
            shared[i] = [.. vintage[i].Select((value, period) => double.IsNaN(other[i][period]) ? double.NaN : value)];

        return shared;
    }

    /// <summary>The values that <paramref name="more"/> has and <paramref name="fewer"/> lacks.</summary>
    private static List<Surprise> Surprises(
        IReadOnlyList<double[]> more,
        double[][] fewer,
        SmoothedPanel fromFewer,
        Projection fromMore
    )
    {
        var surprises = new List<Surprise>();
        for (var series = 0; series < more.Count; series++)
        for (var period = 0; period < more[series].Length; period++)
        {
            var observed = more[series][period];
            if (double.IsNaN(observed) || !double.IsNaN(fewer[series][period]))
                continue;

            var expected = fromFewer.Expected(series, period);
            surprises.Add(new(series, period, observed, expected, fromMore.Weights[series][period]));
        }

        return surprises;
    }
}
