using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Supervised;

/// <summary>
/// A constant and one slope for each predictor, in the data's own units. A predictor that was left out has the slope 0.
/// </summary>
internal sealed record LinearFit(double Intercept, double[] Slopes)
{
    public int[] Selected => [.. Enumerable.Range(0, Slopes.Length).Where(column => Slopes[column] != 0)];

    public double Predict(ReadOnlySpan<double> row) => Intercept + Vectors.Dot(Slopes, row);
}
