namespace Archive.Econometrics.Supervised;

/// <summary>
/// A weighted average of regressions, and for each predictor the share of the weight on those that use it.
/// </summary>
internal sealed record AveragedFit(LinearFit Fit, double[] Shares)
{
    /// <summary>Averages, with equal weights, fits of the centred target on standardised columns.</summary>
    public static AveragedFit Of(TrainingSet data, IEnumerable<SubsetFit> fits)
    {
        var slopes = new double[data.Columns];
        var uses = new double[data.Columns];
        double intercept = 0;
        double count = 0;
        foreach (var fit in fits)
        {
            count++;
            intercept += fit.Intercept;
            for (var k = 0; k < fit.Columns.Length; k++)
            {
                slopes[fit.Columns[k]] += fit.Slopes[k];
                uses[fit.Columns[k]] += fit.Slopes[k] == 0 ? 0 : 1;
            }
        }

        var meanSlopes = Array.ConvertAll(slopes, sum => sum / count);
        var shares = Array.ConvertAll(uses, sum => sum / count);
        return new AveragedFit(data.Unscale(meanSlopes, intercept / count), shares);
    }
}
