namespace Archive.Econometrics.Distributions;

/// <summary>A test statistic with its degrees of freedom and p-value. Only an F test has denominator degrees.</summary>
internal readonly record struct TestResult(double Statistic, int Degrees, double P, int? DenominatorDegrees = null)
{
    public static TestResult OfChiSquared(double statistic, int degrees) =>
        new(statistic, degrees, ChiSquared.Tail(statistic, degrees));

    public static TestResult OfF(double statistic, int degrees, int denominatorDegrees) =>
        new(statistic, degrees, FisherF.Tail(statistic, degrees, denominatorDegrees), denominatorDegrees);
}
