namespace Archive.Econometrics.DynamicFactors;

/// <summary>A constant plus a weighted sum of a few unknowns. An unknown may appear more than once.</summary>
internal sealed class LinearForm(double constant = 0)
{
    public double Constant { get; private set; } = constant;

    public List<(int Unknown, double Weight)> Terms { get; } = [];

    public LinearForm Add(int unknown, double weight)
    {
        Terms.Add((unknown, weight));
        return this;
    }

    public LinearForm Add(double factor, LinearForm other)
    {
        Constant += factor * other.Constant;
        foreach (var (unknown, weight) in other.Terms)
            Terms.Add((unknown, factor * weight));
        return this;
    }

    /// <summary>The weighted sum alone, without the constant.</summary>
    public double Weigh(double[] unknowns)
    {
        var sum = 0.0;
        foreach (var (unknown, weight) in Terms)
            sum += weight * unknowns[unknown];
        return sum;
    }

    public double At(double[] unknowns) => Constant + Weigh(unknowns);
}
