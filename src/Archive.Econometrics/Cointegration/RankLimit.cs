using Archive.Econometrics.Distributions;

namespace Archive.Econometrics.Cointegration;

/// <summary>
/// The limiting distribution of a rank statistic, as the gamma distribution of the same mean and variance (Doornik,
/// 1998).
/// </summary>
internal readonly record struct RankLimit(double Mean, double Variance)
{
    // Doornik's surfaces, a row for each of Johansen's cases, on n squared, n, root n, 1, [n = 1] and [n = 2], for n
    // common trends.
    private static readonly double[][] TraceMeans =
    [
        [2, -1, 0, 0.07, 0.07, 0],
        [2, 2.01, 0, 0, 0.06, 0.05],
        [2, 1.05, 0, -1.55, -0.5, -0.23],
        [2, 4.05, 0, 0.5, -0.23, -0.07],
        [2, 2.85, 1.35, -5.1, -0.1, -0.06],
    ];

    private static readonly double[][] TraceVariances =
    [
        [3, -0.33, 0, -0.55, 0, 0],
        [3, 3.6, 0, 0.75, -0.4, -0.3],
        [3, 1.8, 0, 0, -2.8, -1.1],
        [3, 5.7, 0, 3.2, -1.3, -0.5],
        [3, 4, 0, 0.8, -5.8, -2.66],
    ];

    private static readonly double[][] MaxEigenvalueMeans =
    [
        [0, 6.0019, -2.7764, -2.7558, 0.67185, 0.1149],
        [0, 5.9498, -2.3669, 0.43402, 0.04836, 0.018198],
        [0, 5.8271, -1.5666, -1.6487, -1.6118, -0.25949],
        [0, 5.8658, -1.7552, 2.5595, -0.34443, -0.077991],
        [0, 5.6364, -0.21447, -0.90531, -3.5166, -0.47966],
    ];

    private static readonly double[][] MaxEigenvalueVariances =
    [
        [0, 1.8806, 14.714, -15.499, 1.1136, 0.070508],
        [0, 2.2231, 12.058, -7.9064, 0.58592, -0.034324],
        [0, 2.0785, 13.074, -9.7846, -3.368, -0.24528],
        [0, 1.9955, 12.841, -5.5428, 1.2425, 0.41949],
        [0, 2.0899, 12.393, -5.3303, -7.1523, -0.2526],
    ];

    public CriticalValues Critical => new(Quantile(0.99), Quantile(0.95), Quantile(0.90));

    private double Degrees => 2 * Mean * Mean / Variance;

    public static RankLimit OfTrace(JohansenCase terms, int trends) =>
        new(Surface(TraceMeans, terms, trends), Surface(TraceVariances, terms, trends));

    public static RankLimit OfMaxEigenvalue(JohansenCase terms, int trends) =>
        new(Surface(MaxEigenvalueMeans, terms, trends), Surface(MaxEigenvalueVariances, terms, trends));

    public double P(double statistic) => ChiSquared.Tail(statistic * Degrees / Mean, Degrees);

    private double Quantile(double probability) => ChiSquared.Quantile(probability, Degrees) * Mean / Degrees;

    private static double Surface(double[][] table, JohansenCase terms, int n)
    {
        var coefficients = table[(int)terms];
        double[] regressors = [n * n, n, Math.Sqrt(n), 1, n == 1 ? 1 : 0, n == 2 ? 1 : 0];
        return coefficients.Zip(regressors, (coefficient, regressor) => coefficient * regressor).Sum();
    }
}
