using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>A value that one vintage has and the other lacks, with what the model expected of it and its weight in the nowcast.</summary>
internal sealed record Surprise(int Series, int Period, double Observed, double Expected, double Weight)
{
    public double Impact => Weight * (Observed - Expected);
}

/// <summary>
/// Why one model's nowcast moved between two vintages: <paramref name="Before"/> plus each series'
/// revisions plus the releases' impacts is <paramref name="After"/>.
/// Revisions come first, so a release is news only if the revised data did not foretell it. A withdrawn value counts as a revision.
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
        Projection first = model.Smooth(before).Project(series, period),
            last = model.Smooth(after).Project(series, period);
        double[][] unrevised = Where(before, after),
            revised = Where(after, before);
        var common = model.Smooth(unrevised);
        var weights = common.Project(series, period).Weights;
        double[] revisions = [.. weights.Select((row, i) => Weigh(row, Vectors.Subtract(revised[i], unrevised[i])))];
        foreach (var withdrawn in Surprises(before, unrevised, common, first))
            revisions[withdrawn.Series] -= withdrawn.Impact;
        return new(first, last, revisions, [.. Surprises(after, revised, model.Smooth(revised), last)]);
    }

    /// <summary>What each series adds to the mean of the series that is projected.</summary>
    public static double[] Contributions(FactorModel model, IReadOnlyList<double[]> series, Projection projection) =>
        [
            .. series.Select(
                (values, i) =>
                    Weigh(projection.Weights[i], Array.ConvertAll(values, value => value - model.Units[i].Mean))
            ),
        ];

    private static double Weigh(double[] weights, double[] values) =>
        values.Select((value, period) => double.IsNaN(value) ? 0 : weights[period] * value).Sum();

    /// <summary>One vintage's values in the cells that the other has too.</summary>
    private static double[][] Where(IReadOnlyList<double[]> vintage, IReadOnlyList<double[]> other) =>
        [
            .. vintage.Select(
                (values, i) =>
                    values.Select((value, period) => double.IsNaN(other[i][period]) ? double.NaN : value).ToArray()
            ),
        ];

    private static IEnumerable<Surprise> Surprises(
        IReadOnlyList<double[]> more,
        double[][] fewer,
        SmoothedPanel fromFewer,
        Projection fromMore
    ) =>
        from series in Enumerable.Range(0, more.Count)
        from period in Enumerable.Range(0, more[series].Length)
        where !double.IsNaN(more[series][period]) && double.IsNaN(fewer[series][period])
        select new Surprise(
            series,
            period,
            more[series][period],
            fromFewer.Expected(series, period),
            fromMore.Weights[series][period]
        );
}
