namespace Archive.Econometrics.Regimes;

/// <summary>One regime of a Markov-switching regression, and the probability that it lasts another period.</summary>
internal sealed record Regime(double[] Coefficients, double Variance, double Stay)
{
    public double ExpectedDuration => 1 / (1 - Stay);
}
